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

const ranged = { ...domain, grid: { ...domain.grid, nf: 3 }, couplings: [2, 20] };
const data = { samples: 600, validationShare: 0.2, transportEvents: 40, validationEvents: 3 };

test('a range of λ has linear rates at its ends and between, and events all over it', () => {
  const settings = closureData.plan(data, ranged).map((shard) => shard.settings);
  const nodes = settings.flatMap(({ theory }) => theory?.physics.lambda ?? []);
  expect(nodes).toEqual([2, 4.31, 9.28, 20]);
  const drawn = settings.flatMap(({ event }) => event?.physics.lambda ?? []);
  const within = (least, most) => drawn.filter((x) => x >= least && x <= most).length;
  expect(within(2, 20)).toBe(drawn.length);
  for (const end of [2, 20]) expect(within(end, end)).toBeGreaterThanOrEqual(2);
  for (const least of [2.1, 4, 10]) expect(within(least, 1.9 * least)).toBeGreaterThanOrEqual(7);
});

test('more data keeps the shards of less', () => {
  const more = { ...data, samples: 1200, transportEvents: 50, validationEvents: 6 };
  expect(closureData.plan(more, ranged)).toEqual(
    expect.arrayContaining(closureData.plan(data, ranged)),
  );
});
