import { createRandom } from '@ektlab/base';
import { deviation, mean, range } from 'd3-array';
import { expect, test } from 'vitest';
import { stirringOf } from './stirring.js';

const [CHANNELS, PADDED] = [6, 3];

/** Two rays with the thermal energy, along the beam and along x. */
function sampleWith(reach) {
  const onRays = Float32Array.from([...Array(2 * CHANNELS).fill(1), 0, 1, 0, 0, 1, 0]);
  return { onRays, rays: 2, reach };
}

function stirred(reaches, noise) {
  const factors = stirringOf({ samples: reaches.map(sampleWith), rays: PADDED }, CHANNELS, noise);
  return (channel, ray) =>
    reaches.map((_, cell) => factors[(cell * CHANNELS + channel) * PADDED + ray]);
}

test('it stirs the number and p² of both species, and leaves their energy and the padding', () => {
  const at = stirred([1, 1], createRandom('stirring'));
  const moved = (ray) => range(CHANNELS).filter((channel) => at(channel, ray)[1] !== 1);
  expect(range(PADDED).map(moved)).toEqual([[0, 2, 3, 5], [0, 2, 3, 5], []]);
});

test('equilibrium is not stirred, and nor is a cell that is only judged', () => {
  for (const at of [stirred([0], createRandom('stirring')), stirred([1])]) {
    expect([at(0, 0), at(2, 1)]).toEqual([[1], [1]]);
  }
});

test.each([0.2, 1])('at a reach of %f each pattern has that much of 3%, and no bias', (reach) => {
  const at = stirred(Array(2000).fill(reach), createRandom('stirring'));
  // Along the beam only the even pattern acts. Along x a dipole and a quadrupole join it.
  for (const [ray, patterns] of [1, 3].entries()) {
    const scatter = 0.03 * reach * Math.sqrt(patterns);
    expect(deviation(at(0, ray)) / scatter).toBeCloseTo(1, 1);
    expect(Math.abs(mean(at(0, ray)) - 1)).toBeLessThan(0.1 * scatter);
  }
});
