import type { Engine, Program } from '../engines/engine.js';
import { forward } from '../network/forward.js';
import { blocksOf, shapesOf, weightsByBlock, type NetworkSpec } from '../network/network.js';
import type { Adam } from './adam.js';
import { rowLoss } from './rows.js';
import { createTiledStepper, suitsTiles } from './tiled-stepper.js';
import type { Stepper, TrainingOptions } from './training.js';

/**
 * The weighted squared error of a batch, and for each block the gradient of half of it.
 * Adam ignores the scale of a gradient, except against its ε. So the errors are summed and not
 * averaged, which keeps ε negligible for a network of 20,000 outputs too.
 */
export function gradientProgram(spec: NetworkSpec): Program {
  return {
    inputs: {
      inputs: ['batch', spec.inputs],
      targets: ['batch', spec.outputs],
      weights: ['batch', 1],
      ...shapesOf(blocksOf(spec)),
    },
    compute(tf, { inputs, targets, weights, ...parameters }) {
      const { output, backward } = forward(tf, spec, parameters, inputs);
      const { squaredError, gradient } = rowLoss(tf, { output, targets, weights });
      const gradients = Object.entries(backward(gradient)).map(([name, x]) => [`d_${name}`, x]);
      return { squaredError, ...Object.fromEntries(gradients) };
    },
  };
}

type StepOptions = Pick<TrainingOptions, 'furtherGradient'>;

export async function createPlainStepper(
  engine: Engine,
  adam: Adam,
  { furtherGradient }: StepOptions = {},
): Promise<Stepper> {
  const { spec } = adam.network;
  const blocks = blocksOf(spec);
  const parameters = weightsByBlock(adam.network);
  const compiled = await engine.compile(gradientProgram(spec));

  return {
    async step(batch, step, learningRate) {
      const results = await compiled.run({ ...batch, ...parameters });
      const further = await furtherGradient?.(adam.network, step);
      const move = adam.beginStep(step, learningRate);
      for (const block of blocks) {
        const gradient = results[`d_${block.name}`];
        for (let at = 0; further && at < gradient.length; at++)
          gradient[at] += further[block.start + at];
        move(block, gradient);
      }
      const [squaredError] = results.squaredError;
      compiled.discard?.(results);
      return squaredError;
    },
    close: compiled.close,
  };
}

export function createStepper(
  engine: Engine,
  adam: Adam,
  options: StepOptions = {},
): Promise<Stepper> {
  const inTiles = suitsTiles(adam.network.spec) && !options.furtherGradient;
  return inTiles ? createTiledStepper(engine, adam) : createPlainStepper(engine, adam, options);
}
