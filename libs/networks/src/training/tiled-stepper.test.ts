import { expect, it } from 'vitest';
import { loadEngine } from '../engines/load.js';
import { blocksOf } from '../network/network.js';
import { randomNetwork, randomValues } from '../network/testing/reference.js';
import { createPlainStepper, createStepper } from './stepper.js';
import { suitsTiles } from './tiled-stepper.js';

const WIDE = {
  inputs: 11,
  outputs: 10_245,
  activation: 'relu',
  linearSkip: false,
  anchored: false,
};

/** The error of a batch, and the gradient that a step hands to Adam. */
async function stepOf(create, engine, network, rows) {
  const gradient = new Float32Array(network.weights.length);
  const moves = new Uint8Array(gradient.length);
  const beginStep =
    () =>
    (block, part, offset = 0) => {
      gradient.set(part, block.start + offset);
      for (const at of part.keys()) moves[block.start + offset + at]++;
    };
  const stepper = await create(await loadEngine(engine), { network, beginStep });
  const batchOf = (count) => ({
    inputs: randomValues(count * WIDE.inputs, 1),
    targets: randomValues(count * WIDE.outputs, 2),
    weights: randomValues(count, 3).map(Math.abs),
  });
  await stepper.step(batchOf(4), 1, 0.1);
  const error = await stepper.step(batchOf(rows), 2, 0.1);
  await stepper.close();
  expect(moves.every((count) => count === 2)).toBe(true);
  return { error, gradient };
}

it.each([
  ['onnx', 5, { hidden: [6] }],
  ['onnx', 1, { hidden: [3, 7, 5], activation: 'silu' }],
  ['onnx', 3, { hidden: [12, 9], anchored: true }],
  ['wasm', 3, { hidden: [4], anchored: true, activation: 'tanh' }],
])('takes the plain step on %s, for %i rows of %j', async (engine, rows, layers) => {
  const network = randomNetwork({ ...WIDE, ...layers });
  expect(suitsTiles(network.spec)).toBe(true);
  const plain = await stepOf(createPlainStepper, engine, network, rows);
  const tiled = await stepOf(createStepper, engine, network, rows);
  expect(tiled.error / plain.error).toBeCloseTo(1, 4);
  const largest = (values) => values.reduce((most, x) => Math.max(most, Math.abs(x)), 0);
  const differences = tiled.gradient.map((x, at) => x - plain.gradient[at]);
  for (const { name, start, end } of blocksOf(network.spec)) {
    const size = largest(plain.gradient.subarray(start, end));
    expect(largest(differences.subarray(start, end)) / size, name).toBeLessThan(1e-3);
  }
});

it('leaves to the plain step what has no wide last layer of its own', () => {
  const spec = { ...WIDE, hidden: [4] };
  for (const change of [{ hidden: [] }, { linearSkip: true }, { outputs: 64 }]) {
    expect(suitsTiles({ ...spec, ...change })).toBe(false);
  }
});
