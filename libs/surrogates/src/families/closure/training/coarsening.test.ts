import { dot } from '@ektlab/base';
import { createGrid } from '@ektlab/grids';
import { range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { northernRays } from '../homogeneous/grid-cell.js';
import { reweighed, thinned } from './coarsening.js';

test("the shares of the solver's rings integrate both a harmonic and a narrow peak", () => {
  const rays = northernRays(createGrid({ shape: [8, 41], equatorFocus: 3.5 }));
  const { z, share } = reweighed({ rays } as never, 1).rays;
  const mean = (of: (cos: number) => number): number => dot(share, Array.from(z, of));
  expect(mean((cos) => cos ** 4)).toBeCloseTo(1 / 5, 3);
  expect(mean((cos) => Math.exp(-((cos / 0.04) ** 2))) / (0.02 * Math.sqrt(Math.PI))).toBeCloseTo(
    1,
    2,
  );
});

/** One ring of 24 rays, whose rates have a quadrupole and a ripple that 12 rays would take for one. */
function ringOf(energy: (phi: number) => number): Parameters<typeof thinned>[0] {
  const phi = range(24).map((k) => (k * Math.PI) / 12);
  const thrice = (of: (at: number) => number): Float32Array =>
    Float32Array.from([...phi, ...phi, ...phi], of);
  const rays = {
    x: phi.map(Math.cos),
    y: phi.map(Math.sin),
    z: phi.map(() => 0),
    share: phi.map(() => 1 / 24),
  };
  return {
    lambda: 10,
    rays,
    moments: thrice(energy),
    rates: thrice((at) => Math.cos(2 * at) + Math.cos(10 * at)),
  };
}

test('a smooth cell loses half of its azimuths, and keeps the quadrupole of its rates', () => {
  const { rays, rates } = thinned(ringOf((phi) => 2 + Math.cos(phi)));
  expect(rays.share).toHaveLength(12);
  expect(
    sum(range(12), (k) => rays.share[k] * rates[k] * (rays.x[k] ** 2 - rays.y[k] ** 2)),
  ).toBeCloseTo(0.5, 5);
});

test('a beam keeps its azimuths', () => {
  expect(thinned(ringOf((phi) => (1.2 - Math.cos(phi)) ** -4)).rays.share).toHaveLength(24);
});
