import { DEFAULT_PHYSICS } from '@ektlab/kernels';
import { expect, test } from 'vitest';
import { closureData } from './plan.js';

const domain = { grid: { shape: [32, 61, 12] }, physics: DEFAULT_PHYSICS, seed: 0 };
const plan = (evolutionEvents, transportEvents) =>
  closureData.plan({ samples: 10, validationShare: 0.1, evolutionEvents, transportEvents }, domain);

test.each([
  [255, 256],
  [2 ** 21 + 1, 2 ** 21],
])('events of transport refuse %i scatterings, and take %i', (beyond, limit) => {
  expect(() => plan(beyond, 1)).toThrow(`data.evolutionEvents is ${beyond}, but`);
  expect(plan(limit, 1).length).toBeGreaterThan(plan(beyond, 0).length);
});
