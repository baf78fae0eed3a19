import { describe, expect, it, vi } from 'vitest';
import { loadEngine } from '../engines/load.js';
import { requirePackage } from '../engines/tfjs.js';
import { initialNetwork } from '../network/network.js';
import { createPredictor, inferenceSeconds } from '../network/predictor.js';
import { evaluateRow } from '../network/testing/reference.js';
import { drawRows, heldOutLoss, problem, sourceOf, SPEC } from './testing/problem.js';
import { trainNetwork } from './train.js';

describe('a training', () => {
  it('keeps the weights of the epoch with the lowest validation loss', async () => {
    const [losses, history] = [[3, 2, 1, 4, 1, 5], []];
    const validate = async ({ weights }) => losses[history.push(weights.slice()) - 1];
    const result = await trainNetwork(problem({ validate }));
    expect(result).toMatchObject({ epoch: 3, validationLoss: 1, stopped: false });
    expect(result.network.weights).toEqual(history[2]);
  });

  it('reports each epoch once, and stops when told to', async () => {
    const reported = [];
    const onEpoch = async (record) => (reported.push(record) < 3 ? 'continue' : 'stop');
    const { records, stopped } = await trainNetwork(problem({ onEpoch }));
    expect(reported.map(({ epoch }) => epoch)).toEqual([1, 2, 3]);
    expect([records, stopped]).toEqual([reported, true]);
  });

  it('records the weighted mean squared error', async () => {
    const rows = { ...drawRows(5, 0), weights: Float32Array.of(0, 0, 4, 0, 0) };
    const initial = initialNetwork(SPEC, 7);
    const [a, b] = evaluateRow(initial, rows.inputs.subarray(6, 9));
    const { records } = await trainNetwork(problem({ rows: sourceOf(rows), initial, epochs: 1 }));
    expect(records[0].trainLoss).toBeCloseTo(
      (4 * ((a - rows.targets[4]) ** 2 + (b - rows.targets[5]) ** 2)) / 10,
      6,
    );
  });

  it.each([
    ['constant', [1, 1]],
    ['cosine', [0.8536, 0.1464]],
    ['exponential', [0.3162, 0.0316]],
    ['linear', [0.75, 0.25]],
    ['one-cycle', [0.933, 0.1786]],
  ])(
    'follows the %s schedule at a quarter and three quarters of the way',
    async (schedule, factors) => {
      const { records } = await trainNetwork(problem({ epochs: 2 }, { schedule, batchSize: 200 }));
      expect(records.map(({ learningRate }) => learningRate / 0.03)).toEqual(
        factors.map((x) => expect.closeTo(x, 3)),
      );
    },
  );

  it('goes on from given weights, and leaves them unchanged', async () => {
    const { network: initial, validationLoss } = await trainNetwork(problem({ epochs: 30 }));
    const warm = await trainNetwork(problem({ initial, epochs: 1 }, { learningRate: 0.002 }));
    const cold = await trainNetwork(problem({ epochs: 1 }, { learningRate: 0.002 }));
    expect(warm.validationLoss).toBeLessThan(cold.validationLoss / 10);
    expect(await heldOutLoss(initial)).toBe(validationLoss);
  });

  it('follows the gradient of a further loss', async () => {
    // The rows have no weight, and the further loss is least where every weight is 1.
    const rows = sourceOf({ ...drawRows(5, 0), weights: new Float32Array(5) });
    const furtherGradient = async ({ weights }) => weights.map((weight) => weight - 1);
    const validate = async ({ weights }) => Math.max(...weights.map((x) => Math.abs(x - 1)));
    const options = { rows, furtherGradient, validate, epochs: 100 };
    const { validationLoss } = await trainNetwork(problem(options, { learningRate: 0.1 }));
    expect(validationLoss).toBeLessThan(0.05);
  });

  it('never takes NaN for the best loss', async () => {
    await expect(trainNetwork(problem({ validate: async () => NaN }))).rejects.toThrow(
      /diverged.*validation loss is NaN/,
    );
  });

  it('trains layers whose gradients are large enough to be freed by hand', async () => {
    const spec = { ...SPEC, hidden: [600, 600] };
    const { records } = await trainNetwork(problem({ spec, epochs: 3 }, { learningRate: 1e-3 }));
    expect(records[2].trainLoss).toBeLessThan(records[0].trainLoss / 2);
  });

  it('releases every native session, however it ends', async () => {
    await loadEngine('onnx');
    const { InferenceSession } = requirePackage('onnxruntime-node');
    const [created, released] = [
      vi.spyOn(InferenceSession, 'create'),
      vi.spyOn(InferenceSession.prototype, 'release'),
    ];
    const fail = () => Promise.reject(new Error('failed'));

    const { network } = await trainNetwork(problem({ onEpoch: async () => 'stop' }));
    await inferenceSeconds(network, 1);
    await (await createPredictor(network)).close();
    for (const options of [
      { validate: fail },
      { onEpoch: fail },
      { rows: { count: 1, chunks: 1, read: fail } },
    ]) {
      await expect(trainNetwork(problem(options))).rejects.toThrow('failed');
    }
    await expect(trainNetwork(problem({ signal: AbortSignal.abort() }))).rejects.toThrow(/abort/);
    await expect(trainNetwork(problem({}, { learningRate: 1e12 }))).rejects.toThrow(/diverged/);

    expect([created, released].map(({ mock }) => mock.calls.length)).toEqual([8, 8]);
    vi.restoreAllMocks();
  });

  const good = drawRows(4, 0);
  it.each([
    [
      /20000→512→20000 with a linear skip has \d+ weights/,
      { spec: { ...SPEC, inputs: 2e4, hidden: [512], outputs: 2e4 } },
    ],
    [/spec.hidden.0 is 0/, { spec: { ...SPEC, hidden: [0] } }],
    [
      /hyperparameters.batchSize/,
      { hyperparameters: { ...problem().hyperparameters, batchSize: 0 } },
    ],
    [
      /"hyperparameters.learnRate".*"learningRate"/,
      { hyperparameters: { ...problem().hyperparameters, learnRate: 1 } },
    ],
    [
      /batch of 65536 rows.*Lower batchSize/,
      {
        spec: { ...SPEC, inputs: 2e4 },
        rows: { ...sourceOf(good), count: 1e5 },
        hyperparameters: { ...problem().hyperparameters, batchSize: 65_536 },
      },
    ],
    [/epochs is 0/, { epochs: 0 }],
    [/no rows/, { rows: sourceOf() }],
    [/weights of another/, { initial: initialNetwork({ ...SPEC, activation: 'tanh' }, 0) }],
    [/Chunk 1 .* NaN/, { rows: sourceOf(good, { ...good, targets: good.targets.with(2, NaN) }) }],
    [
      /Chunk 0 .* NaN/,
      {
        rows: sourceOf({
          ...good,
          targets: good.targets.with(2, NaN),
          weights: Float32Array.of(1, NaN, 1, 1),
        }),
      },
    ],
    [/Chunk 0 .* not whole rows/, { rows: sourceOf({ ...good, targets: good.targets.slice(1) }) }],
    [/weight is negative/, { rows: sourceOf({ ...good, weights: Float32Array.of(1, 1, -1, 1) }) }],
  ])('refuses bad input with %s', async (message, options) => {
    await expect(trainNetwork(problem(options))).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
  });
});
