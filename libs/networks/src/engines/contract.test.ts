// What every engine must do. `e2e/interop/tensorflow.test.ts` runs this with the tensorflow engine.
import { describe, expect, it } from 'vitest';
import { ACTIVATIONS } from '../network/activations.js';
import { blocksOf, type NetworkSpec } from '../network/network.js';
import { createPredictor, inferenceSeconds } from '../network/predictor.js';
import { evaluateRow, randomNetwork, randomValues } from '../network/testing/reference.js';
import { gradientProgram } from '../training/stepper.js';
import { problem, SPEC } from '../training/testing/problem.js';
import { trainNetwork } from '../training/train.js';
import type { EngineName } from './engine.js';
import { loadEngine } from './load.js';
import { loadTf } from './tfjs.js';

const engines = (process.env.EKTLAB_TEST_ENGINES ?? 'onnx,wasm').split(',') as EngineName[];

const BASE: NetworkSpec = {
  inputs: 3,
  outputs: 2,
  hidden: [5, 4],
  activation: 'silu',
  linearSkip: true,
  anchored: true,
};
const SPECS: NetworkSpec[] = [
  ...ACTIVATIONS.map((activation) => ({ ...BASE, activation })),
  { ...BASE, linearSkip: false, anchored: false },
  { ...BASE, hidden: [] },
  { ...BASE, inputs: 1, outputs: 1, hidden: [1], anchored: false },
];

function rowsOf(values, width) {
  return Array.from({ length: values.length / width }, (_, row) =>
    values.subarray(row * width, (row + 1) * width),
  );
}

function expectClose(actual, expected, digits) {
  expect([...actual]).toEqual([...expected].map((value) => expect.closeTo(value, digits)));
}

describe.each(engines)('the %s engine', (engine) => {
  it('is the engine that was asked for', async () => {
    expect((await loadEngine(engine)).name).toBe(engine);
  });

  it.each(SPECS)('predicts as plain loops do, for any number of rows: %j', async (spec) => {
    const network = randomNetwork(spec);
    const predictor = await createPredictor(network, engine);
    for (const count of [0, 1, 2, 61, 100]) {
      const inputs = randomValues(count * spec.inputs, count);
      const expected = rowsOf(inputs, spec.inputs).flatMap((row) => evaluateRow(network, row));
      expectClose(await predictor.predict(inputs), expected, 5);
    }
    await predictor.close();
  });

  it.each(SPECS)('gives the gradient that finite differences give: %j', async (spec) => {
    const network = randomNetwork(spec);
    const inputs = randomValues(7 * spec.inputs, 'inputs');
    const targets = randomValues(7 * spec.outputs, 'targets');
    const weights = randomValues(7, 'weights').map(Math.abs);

    function squaredError(moved = 0, by = 0) {
      const parameters = Float64Array.from(network.weights);
      parameters[moved] += by;
      return rowsOf(inputs, spec.inputs)
        .flatMap((row) => evaluateRow({ spec, weights: parameters }, row))
        .reduce(
          (sum, y, at) => sum + weights[Math.floor(at / spec.outputs)] * (y - targets[at]) ** 2,
          0,
        );
    }

    const blocks = blocksOf(spec);
    const parameters = blocks.map(({ name, start, end }) => [
      name,
      network.weights.subarray(start, end),
    ]);
    const compiled = await (await loadEngine(engine)).compile(gradientProgram(spec));
    const results = await compiled.run({
      inputs,
      targets,
      weights,
      ...Object.fromEntries(parameters),
    });
    await compiled.close();

    expect(results.squaredError[0]).toBeCloseTo(squaredError(), 4);
    expectClose(
      blocks.flatMap(({ name }) => [...results[`d_${name}`]]),
      [...network.weights.keys()].map(
        (at) => (squaredError(at, 1e-6) - squaredError(at, -1e-6)) / 4e-6,
      ),
      4,
    );
  });

  it.each(ACTIVATIONS)(
    'maps zero to exactly zero anywhere in a batch, with %s',
    async (activation) => {
      const predictor = await createPredictor(
        randomNetwork({ ...BASE, hidden: [37, 19], activation }),
        engine,
      );
      for (const count of [1, 2, 7, 13, 30]) {
        const outputs = await predictor.predict(randomValues(3 * count, count).fill(0, -3));
        expect([...outputs.slice(-2).map(Math.abs)]).toEqual([0, 0]);
      }
      await predictor.close();
    },
  );

  it('keeps apart the results of calls that overlap', async () => {
    const network = randomNetwork(BASE);
    const predictor = await createPredictor(network, engine);
    const rows = rowsOf(randomValues(12, 'rows'), 3);
    const results = await Promise.all(rows.map(predictor.predict));
    await predictor.close();
    for (const [at, row] of rows.entries()) expectClose(results[at], evaluateRow(network, row), 5);
  });

  it('refuses inputs that are not whole rows', async () => {
    const predictor = await createPredictor(randomNetwork(BASE), engine);
    await expect(predictor.predict(new Float32Array(4))).rejects.toThrow(/4 values do not fill/);
    await predictor.close();
  });

  it('learns a nonlinear map', async () => {
    // The best linear map leaves about 0.06.
    const spec = { ...SPEC, activation: 'relu' };
    const { validationLoss } = await trainNetwork(problem({ spec, engine, epochs: 80 }));
    expect(validationLoss).toBeLessThan(2e-3);
  });

  it('gives the same weights for the same seed, and others for another', async () => {
    const [first, again, other] = await Promise.all(
      [1, 1, 2].map((seed) => trainNetwork(problem({ engine, seed }))),
    );
    expect(again).toEqual(first);
    expect(other.network.weights).not.toEqual(first.network.weights);
  });

  it('says when a training diverges, and what to try', async () => {
    await expect(trainNetwork(problem({ engine }, { learningRate: 1e12 }))).rejects.toMatchObject({
      name: 'DivergenceError',
      message: expect.stringMatching(/diverged in epoch 1.*learning rate below 1000000000000/),
    });
  });

  it('leaves no tensor behind', async () => {
    await loadEngine(engine);
    const before = loadTf().engine().state.numTensors;
    const { network } = await trainNetwork(problem({ engine }, { pruning: 'cubic' }));
    expect(await inferenceSeconds(network, 3, engine)).toBeGreaterThan(0);
    await expect(trainNetwork(problem({ engine }, { learningRate: 1e12 }))).rejects.toThrow();
    expect(loadTf().engine().state.numTensors).toBe(before);
  });
});
