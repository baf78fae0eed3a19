// A closure learns the rates of single cells. Rates that fit well still add up to a drift, so the
// errors of whole evolutions join the loss once those are near.
import { createRandom, dot, shuffled } from '@ektlab/base';
import { descend, withoutIdleUnits, type Network, type Objective } from '@ektlab/networks';
import { max, mean } from 'd3-array';
import { courseOf, hyperparametersOf, trainedModel } from '../../../family/training.js';
import type { TrainedModel, Training } from '../../../family/training.js';
import { fitNeighbourhood } from '../../../state/neighbourhood.js';
import { spanOfRanges } from '../../../state/training-range.js';
import { closureOf } from '../cell/model.js';
import { createEvolutionGradient } from './adjoint.js';
import { createCellGradient } from './batches.js';
import { lessonsOf, type Lessons } from './lessons.js';
import { evolutionLoss } from './score.js';
import { newClosure } from './settings.js';

/**
 * The evolutions join after this share of the training. Their gradient is dear, so it is taken on so
 * many at once, and serves so many steps. `weight` is that of their loss against the cells'.
 * One gradient is followed until it promises the share `gain` of the loss.
 */
const EVOLUTIONS = { onset: 0.4, size: 32, steps: 32, weight: 0.03, gain: 0.5 };
/** The held-out cells that are looked at, and how much their loss counts beside the evolutions'. */
const JUDGED = { batches: 24, weight: 500 };
/** How far from its data a closure may be used, over the distance of the data's rim. */
const REACH = 2;

/**
 * Gives the function that adds the evolutions' gradient to a later step's. It fades as the weights
 * move along it, as that of a parabola would, so that a gradient that is out of date cannot overshoot.
 */
function extrapolated(
  { weights }: Network,
  { loss, gradient: slope }: { loss: number; gradient: Float32Array },
): (gradient: Float32Array) => void {
  const first = dot(slope, weights);
  return (gradient) => {
    const left = 1 + (dot(slope, weights) - first) / (EVOLUTIONS.gain * loss) || 0;
    const factor = EVOLUTIONS.weight * Math.min(Math.max(left, -1), 1);
    for (let at = 0; at < gradient.length; at++) gradient[at] += factor * slope[at];
  };
}

/** Keeps the weights whose held-out evolutions and cells are best. */
export async function trainClosure(options: Training<readonly string[]>): Promise<TrainedModel> {
  const { initial, seed, engine, epochs } = options;
  const lessons = await lessonsOf(options);
  const { theory, train, validation, couplingAt } = lessons;
  const { plasma, physics, grid, couplings, nodes } = theory;
  const hyperparameters = hyperparametersOf(options);
  const { design, network: first } = initial
    ? closureOf(initial)
    : newClosure(plasma, { ...options.hyperparameters, ...hyperparameters }, seed);
  const form = { plasma, design, spec: first.spec };

  const axial = train.evolutions.filter(({ start }) => start.fan.azimuths === 1);
  const size = Math.min(EVOLUTIONS.size, axial.length);
  const rays = max(axial, ({ start }) => start.fan.w.length) ?? 0;
  const cells = await createCellGradient(form, hyperparameters.batchSize, engine);
  const evolutions =
    size > 0
      ? await createEvolutionGradient(form, couplingAt, {
          size,
          rays,
          weights: first.weights.length,
          engine,
        })
      : undefined;

  const steps = cells.batches(train.samples).length;
  const objective: Objective = {
    steps,
    data: { sizes: [train.samples.length], arrays: [train.samples[0]?.onRays] },
    async *epoch(network, epoch) {
      let addEvolutions: ((gradient: Float32Array) => void) | undefined;
      const noise = createRandom(seed, 'jitter', epoch);
      let queue = axial.slice(0, 0);
      for (const [step, batch] of cells.batches(train.samples, seed, epoch).entries()) {
        const hasJoined = initial || epoch - 1 + step / steps >= EVOLUTIONS.onset * epochs;
        if (hasJoined && step % EVOLUTIONS.steps === 0) {
          if (queue.length < size)
            queue = shuffled(axial, createRandom(seed, 'evolutions', epoch, step));
          const ofEvolutions = await evolutions?.of(network, queue.splice(0, size));
          addEvolutions = ofEvolutions && extrapolated(network, ofEvolutions);
        }
        const { loss, gradient } = await cells.of(network, batch, noise);
        addEvolutions?.(gradient);
        yield { loss, gradient };
      }
    },
  };

  /** On no more evolutions than are held out. */
  async function lossOn(split: Lessons['train'], network: Network): Promise<number> {
    const losses: number[] = [];
    for (const batch of cells.batches(split.samples).slice(0, JUDGED.batches))
      losses.push((await cells.of(network, batch)).loss);
    const closure = { design, network: withoutIdleUnits(network) };
    const judged = split.evolutions.slice(0, validation.evolutions.length);
    const ofEvolutions = evolutionLoss(
      (lambda) => ({ ...couplingAt(lambda).closure, lambda, ...closure }),
      judged,
    );
    return ofEvolutions + JUDGED.weight * (mean(losses) ?? 0);
  }

  const course = courseOf(options);
  const result = await descend(
    {
      ...course,
      // A closure that is trained further has lost its pruned units already.
      hyperparameters: { ...course.hyperparameters, ...(initial && { pruning: 'none' }) },
      spec: first.spec,
      initial: first,
      validate: (network) => lossOn(validation, network),
      measureOnTraining: (network) => lossOn(train, network),
    },
    objective,
  ).finally(() => Promise.all([cells.close(), evolutions?.close()]));

  const profiles = train.evolutions.flatMap((each) => each.profiles ?? []);
  const isSurveyed = train.evolutions.every((each) => each.profiles);
  return trainedModel(
    options,
    { ...result, network: withoutIdleUnits(result.network) },
    {
      physics,
      ...(couplings && { couplings }),
      grid,
      range: spanOfRanges(train.evolutions.map(({ range }) => range)),
      neighbourhood: isSurveyed ? fitNeighbourhood(profiles, REACH) : undefined,
      details: { nodes, design, cells: lessons.cells },
    },
  );
}
