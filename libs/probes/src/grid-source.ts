import { halfGaussLegendre, unitVector, type Grid } from '@ektlab/grids';
import type { Rays } from '@ektlab/transport';
import type { Source } from './source.js';

/** A source's rays point somewhere, so these stand in for the angles that a grid lacks. */
const [HALF_RINGS, AZIMUTHS] = [4, 4];

/** Rings about the beam, each with the share of the sphere of all its rays, and azimuths from 0. */
export function raysOnRings(rings: readonly { cos: number; share: number }[], phis: number): Rays {
  const azimuths = phis > 1 ? phis : AZIMUTHS;
  const count = rings.length * azimuths;
  const [x, y, z, share] = [0, 1, 2, 3].map(() => new Float64Array(count));
  for (let ray = 0; ray < count; ray++) {
    const ring = rings[Math.floor(ray / azimuths)];
    [x[ray], y[ray], z[ray]] = unitVector(ring.cos, (2 * Math.PI * ray) / azimuths);
    share[ray] = ring.share / azimuths;
  }
  return { count, rings: rings.length, azimuths, x, y, z, share };
}

/** A homogeneous plasma with f on a grid. Its volume is 1. */
export function gridSource(grid: Grid, f: Float64Array): Source {
  const [, polars, phis] = grid.shape;
  // Rays whose last ring is in the north would stand for their images too.
  const rings =
    polars > 1
      ? Array.from(grid.cosTheta, (cos, j) => ({
          cos,
          j,
          share: phis * grid.rayShare[j * phis],
        })).reverse()
      : halfGaussLegendre(HALF_RINGS).map(({ node, weight }) => ({
          cos: node,
          j: 0,
          share: weight,
        }));
  const rays = raysOnRings(rings, phis);
  const { count, azimuths } = rays;
  const onGrid = Int32Array.from(
    rays.z,
    (_, ray) => rings[Math.floor(ray / azimuths)].j * phis + (ray % phis),
  );
  const values = new Float64Array(grid.shells.length * count);
  const p = new Float64Array(grid.p.length * count);
  grid.p.forEach((momentum, node) => p.fill(momentum, node * count, (node + 1) * count));
  grid.shells.forEach(({ start }, shell) => {
    for (let ray = 0; ray < count; ray++) values[shell * count + ray] = f[start + onGrid[ray]];
  });
  const ones = new Float64Array(p.length).fill(1);
  return {
    rays,
    isAxial: phis === 1,
    content: { kind: 'nodes', p, perOccupancy: grid.plasma.species.map(() => ones) },
    places: 1,
    read: () => values,
    volume: 1,
  };
}
