import { expect, test } from 'vitest';
import { pruneByMagnitude } from '../pruning/magnitude.js';
import { createPredictor, predictOnce } from './predictor.js';
import { isWorthSparse } from './sparse-predictor.js';
import { inStrips } from './sparse-layer.js';
import { evaluateRow, randomNetwork, randomValues } from './testing/reference.js';

const PLAIN = { activation: 'relu', linearSkip: false, anchored: false } as const;

function expectNear(actual: Float32Array, expected: number[]) {
  const scale = Math.max(...expected.map(Math.abs));
  expect(actual).toHaveLength(expected.length);
  expect(Math.max(...expected.map((y, k) => Math.abs(actual[k] - y)))).toBeLessThan(1e-5 * scale);
}

test.each([
  { hidden: [67] },
  { hidden: [61, 70], anchored: true },
  { hidden: [70, 9, 61], activation: 'elu' },
] as const)('a wide pruned network %j gives the same without its zeros', async (fields) => {
  const network = randomNetwork({ ...PLAIN, inputs: 4001, outputs: 3999, ...fields });
  expect(isWorthSparse(network)).toBe(false);
  pruneByMagnitude(network, 0.9);
  expect(isWorthSparse(network)).toBe(true);

  const row = randomValues(4001, 'row');
  const expected = evaluateRow(network, row);
  const predictor = await createPredictor(network);
  expectNear(await predictor.predict(row), expected);
  expectNear(await predictor.predict(Float32Array.from([...row, ...row])), [
    ...expected,
    ...expected,
  ]);
  await predictor.close();
});

test('a network that is pruned in strips runs by them, and gives the same', async () => {
  const network = randomNetwork({ ...PLAIN, inputs: 4001, hidden: [64, 80], outputs: 4000 });
  const layerOf = ({ weights }) => inStrips(weights.subarray(0, 4001 * 64), 64);
  const singly = { ...network, weights: network.weights.slice() };
  pruneByMagnitude(singly, 0.9);
  pruneByMagnitude(network, 0.9, true);
  expect([layerOf(singly), layerOf(network)?.loop]).toEqual([undefined, 'multiplyStrips']);

  const row = randomValues(4001, 'row');
  const predictor = await createPredictor(network);
  expectNear(await predictor.predict(row), evaluateRow(network, row));
  await predictor.close();
});

test('a network that is used once gives each table its own outputs', async () => {
  const network = randomNetwork({ ...PLAIN, inputs: 3, hidden: [5], outputs: 2, anchored: true });
  const rows = [0, 1, 2].map((k) => randomValues(3, k));
  const tables = [Float32Array.from([...rows[0], ...rows[1]]), rows[2]];
  const [first, second] = await predictOnce(network, tables);
  expectNear(first, [...evaluateRow(network, rows[0]), ...evaluateRow(network, rows[1])]);
  expectNear(second, evaluateRow(network, rows[2]));
});
