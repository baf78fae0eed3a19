import { expect, it } from 'vitest';
import { blocksOf } from '../network/network.js';
import { randomNetwork, randomValues } from '../network/testing/reference.js';
import { createAdam } from './adam.js';
import { SPEC } from './testing/problem.js';

/** Moves each block in two parts, the later one first. */
function update(adam, gradient, step, rate) {
  const move = adam.beginStep(step, rate);
  for (const block of blocksOf(adam.network.spec)) {
    const own = gradient.subarray(block.start, block.end);
    const offset = Math.floor(own.length / 50);
    move(block, own.subarray(offset), offset);
    move(block, own.subarray(0, offset));
  }
}

it.each([
  { ...SPEC, hidden: [91, 93] },
  { ...SPEC, inputs: 1, outputs: 1, hidden: [], linearSkip: false },
])('takes the steps of AdamW, and decays no bias: %j', (spec) => {
  const [rate, weightDecay] = [0.01, 0.5];
  const network = randomNetwork(spec);
  const adam = createAdam(network, { weightDecay, masked: [] });
  const w = [...network.weights];
  const [m, v] = [w.map(() => 0), w.map(() => 0)];

  for (let step = 1; step <= 5; step++) {
    const g = randomValues(w.length, step);
    update(adam, g, step, rate);
    for (const { kind, start, end } of blocksOf(spec)) {
      for (let at = start; at < end; at++) {
        m[at] = 0.9 * m[at] + 0.1 * g[at];
        v[at] = 0.999 * v[at] + 0.001 * g[at] ** 2;
        const direction =
          m[at] / (1 - 0.9 ** step) / (Math.sqrt(v[at] / (1 - 0.999 ** step)) + 1e-8);
        w[at] -= rate * (direction + (kind === 'bias' ? 0 : weightDecay * w[at]));
      }
    }
  }
  expect(
    Math.max(...w.map((weight, at) => Math.abs(weight - adam.network.weights[at]))),
  ).toBeLessThan(2e-6);
});

it('never lets the state of dead units decay into subnormal numbers', () => {
  const network = randomNetwork(SPEC);
  const adam = createAdam(network, { weightDecay: 1, masked: [] });
  update(
    adam,
    network.weights.map((weight) => 1e-17 * weight),
    1,
    0.1,
  );
  const zeros = network.weights.map(() => 0);
  let subnormal = false;
  for (let step = 2; step < 1200; step++) {
    update(adam, zeros, step, 0.1);
    subnormal ||= adam.state.some((x) => x !== 0 && Math.abs(x) < 2 ** -126);
  }
  expect(subnormal).toBe(false);
});
