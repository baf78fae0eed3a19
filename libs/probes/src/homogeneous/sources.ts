// A plasma that is the same everywhere, as a source of one cell whose volume is 1.
import type { RayStep } from '@ektlab/evolution';
import { halfGaussLegendre, unitVector, type Grid } from '@ektlab/grids';
import type { Rays } from '@ektlab/transport';
import { range, sum } from 'd3-array';
import type { Source } from '../source.js';

/** A source's rays point somewhere, so these stand in for the angles that a state lacks. */
const [HALF_RINGS, AZIMUTHS] = [4, 4];

interface Ring {
  readonly cos: number;
  /** Of the sphere, for all its rays together. */
  readonly share: number;
  /** The place of its first ray among the state's. */
  readonly first: number;
}

/** The state has `phis` azimuths from 0, and its `values` are [channel][ray]. */
function oneCell(
  rings: readonly Ring[],
  phis: number,
  values: ArrayLike<number>,
  channels: number,
): Omit<Source, 'content'> {
  const azimuths = phis > 1 ? phis : AZIMUTHS;
  const count = rings.length * azimuths;
  const [x, y, z, share] = [0, 1, 2, 3].map(() => new Float64Array(count));
  const cell = new Float64Array(channels * count);
  for (let ray = 0; ray < count; ray++) {
    const ring = rings[Math.floor(ray / azimuths)];
    [x[ray], y[ray], z[ray]] = unitVector(ring.cos, (2 * Math.PI * ray) / azimuths);
    share[ray] = ring.share / azimuths;
    for (let channel = 0; channel < channels; channel++) {
      cell[channel * count + ray] =
        values[(channel * values.length) / channels + ring.first + (ray % phis)];
    }
  }
  const rays: Rays = { count, rings: rings.length, azimuths, x, y, z, share };
  return { rays, isAxial: phis === 1, places: 1, read: () => cell, volume: 1 };
}

function ringsOn({ cosTheta, rayShare, shape: [, polars, phis] }: Grid): Ring[] {
  if (polars === 1) {
    return halfGaussLegendre(HALF_RINGS).map(({ node, weight }) => ({
      cos: node,
      share: weight,
      first: 0,
    }));
  }
  // From north to south: rays that end in the north would stand for their images too.
  return range(polars - 1, -1, -1).map((j) => ({
    cos: cosTheta[j],
    share: phis * rayShare[j * phis],
    first: j * phis,
  }));
}

/** f on a grid, whose momenta are multiplied by `scale`. */
export function gridSource(grid: Grid, f: Float64Array, scale = 1): Source {
  const cell = oneCell(ringsOn(grid), grid.shape[2], f, grid.shells.length);
  const { count } = cell.rays;
  const p = new Float64Array(grid.p.length * count);
  grid.p.forEach((momentum, node) => p.fill(scale * momentum, node * count, (node + 1) * count));
  const ones = new Float64Array(p.length).fill(1);
  return {
    ...cell,
    content: { kind: 'nodes', p, perOccupancy: grid.plasma.species.map(() => ones) },
  };
}

/** Moments on the rays of a step. */
export function momentSource(
  { z, share, azimuths, perMoment }: RayStep,
  values: Float64Array,
): Source {
  const rings = range(0, z.length, azimuths).map((first) => ({
    cos: z[first],
    share: sum(range(azimuths), (k) => share[first + k]),
    first,
  }));
  const cell = oneCell(rings, azimuths, values, perMoment.length);
  return { ...cell, content: { kind: 'moments', perMoment } };
}
