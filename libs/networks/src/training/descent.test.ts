import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Matrix } from 'ml-matrix';
import { expect, onTestFinished, test } from 'vitest';
import { loadEngine } from '../engines/load.js';
import { applyInContext, splitContext } from '../network/context.js';
import { blocksOf, shapesOf, weightsByBlock, type Network } from '../network/network.js';
import { evaluateRow, randomNetwork, randomValues } from '../network/testing/reference.js';
import { idleShare, pruneUnits, withoutIdleUnits } from '../pruning/units.js';
import { descend } from './descent.js';
import { hyperparametersSchema } from './hyperparameters.js';

const PLAIN = { activation: 'ramp', linearSkip: false, anchored: false } as const;
const TUNED = {
  ...PLAIN,
  inputs: 2,
  hidden: [5, 4],
  outputs: 3,
  context: { inputs: 3, hidden: [6], outputs: 2 },
};
const [shared, own] = [randomValues(3, 'shared'), randomValues(2, 'own')];

async function inContext(network: Network): Promise<number[]> {
  const { spec } = network;
  const program = await (
    await loadEngine()
  ).compile({
    inputs: { shared: [1, 3], own: [1, 2, 1], ...shapesOf(blocksOf(spec)) },
    compute: (tf, blocks) => applyInContext(tf, { spec, blocks }, blocks as never),
  });
  const { outputs, further } = await program.run({ shared, own, ...weightsByBlock(network) });
  await program.close();
  return [...outputs, ...further];
}

const near = (values: number[]): unknown[] => values.map((value) => expect.closeTo(value, 3));

test('a context shifts the first biases and scales the last hidden layer', async () => {
  const network = randomNetwork(TUNED);
  const given = await inContext(network);
  const { context, main } = splitContext(network);
  const tuning = evaluateRow(context, shared);
  const { bias0, matrix2 } = weightsByBlock(main);
  bias0.set(bias0.map((bias, unit) => bias + tuning[unit]));
  matrix2.set(matrix2.map((weight, at) => weight * (1 + tuning[5 + Math.floor(at / 3)])));
  expect(given).toEqual(near([...evaluateRow(main, own), ...tuning.slice(9)]));
});

test('a pruned network gives the same from narrower layers', async () => {
  const network = randomNetwork(TUNED);
  pruneUnits(network, 0.5, (layer) => Matrix.eye(TUNED.hidden[layer - 1] + 1));
  const narrow = withoutIdleUnits(network);
  expect([narrow.spec.hidden, idleShare(network)]).toEqual([[3, 2], expect.closeTo(4 / 9)]);
  expect(await inContext(narrow)).toEqual(near(await inContext(network)));
});

test('pruning hands the part of a unit to its twin', () => {
  // The first two units are the same, and the third has the smallest weight that leaves it.
  const weights = Float32Array.of(1, 1, -1, 0, 0, 0.5, 2, 3, 0.1, 0);
  const network = { spec: { ...PLAIN, inputs: 1, hidden: [3], outputs: 1 }, weights };
  const before = [0.2, 2].flatMap((x) => evaluateRow(network, [x]));
  const covariance = new Matrix([
    [1, 1, 0, 0],
    [1, 1, 0, 0],
    [0, 0, 1, 0],
    [0, 0, 0, 1],
  ]);
  pruneUnits(network, 1 / 3, () => covariance);
  const after = [0.2, 2].flatMap((x) => evaluateRow(withoutIdleUnits(network), [x]));
  expect(after).toEqual(before.map((value) => expect.closeTo(value, 2)));
});

/** Least squares for one layer, whose two inputs are nearly the same. */
function fit(
  more: object = {},
  spec = { ...PLAIN, inputs: 2, hidden: [] as number[], outputs: 1 },
): ReturnType<typeof descend> {
  const rows = [...randomValues(12, 'x')].map((x, at) => [x, x + 0.03 * Math.sin(at * at)]);
  const errors = (network: Network, at = rows): number[] =>
    at.map((x) => evaluateRow(network, x)[0] - 3 * (x[0] - x[1]));
  const loss = (network: Network, at?: number[][]): number =>
    errors(network, at).reduce((sum, each) => sum + each ** 2, 0);
  const hyperparameters = hyperparametersSchema.parse({
    learningRate: 0.1,
    ...more['hyperparameters'],
  });
  return descend(
    {
      spec,
      epochs: 6,
      seed: 0,
      validate: async (network) => loss(network),
      ...more,
      hyperparameters,
    },
    {
      steps: 50,
      data: { sizes: [rows.length], arrays: [] },
      async *epoch(network) {
        for (let step = 0; step < 50; step++) {
          const batch = rows.slice((4 * step) % 12).slice(0, 4);
          const moved = (at: number, by: number): number =>
            loss(
              {
                spec,
                weights: Float64Array.from(
                  network.weights,
                  (w, k) => w + (k === at ? by : 0),
                ) as never,
              },
              batch,
            );
          yield {
            loss: loss(network, batch),
            gradient: network.weights.map((_, at) => (moved(at, 1e-5) - moved(at, -1e-5)) / 2e-5),
          };
        }
      },
    },
  );
}

test('a descent finds weights that the data hardly tells apart', async () => {
  const { network } = await fit({ epochs: 24 });
  expect([...network.weights]).toEqual([3, -3, 0].map((value) => expect.closeTo(value, 0.5)));
});

test('a pruning descent that is interrupted and resumed ends with the same weights', async () => {
  const spec = { ...PLAIN, inputs: 2, hidden: [4], outputs: 1 };
  const hyperparameters = { pruning: 'cubic', sparsity: 0.5, learningRate: 0.02 };
  const whole = await fit({ hyperparameters }, spec);
  expect(withoutIdleUnits(whole.network).spec.hidden).toEqual([2]);

  const folder = mkdtempSync(join(tmpdir(), 'descent-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const checkpoint = { path: join(folder, 'saved'), everySeconds: 0 };
  const onEpoch = ({ epoch }): string => (epoch === 3 ? 'stop' : 'continue');
  await fit({ hyperparameters, checkpoint, onEpoch }, spec);
  const resumed = await fit({ hyperparameters, checkpoint }, spec);
  expect(resumed.network.weights).toEqual(whole.network.weights);
});
