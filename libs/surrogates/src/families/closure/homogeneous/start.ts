// A homogeneous plasma on rays of the closure's own, which follow the expansion.
import { dot, InputError, percent } from '@ektlab/base';
import { moments as gridMoments, type Grid } from '@ektlab/grids';
import { createRayFan, raysAt, type RayFan } from '@ektlab/transport';
import type { CellRays } from '../cell/cell.js';
import { mirrorOf, rayMoments, unitsOn } from './grid-cell.js';

/** A start and its times, as plain data. */
export interface HomogeneousStart {
  /** With one azimuth, its rays are rings. */
  readonly fan: RayFan;
  /** As in `Cell`. */
  readonly moments: readonly number[];
  /** They take the means of `moments` to ⟨1⟩, ⟨p⟩ and ⟨p²⟩. */
  readonly units: readonly number[];
  /** It starts at 0 or, if it expands, at the first. */
  readonly times: readonly number[];
}

const POLAR_STEP = 0.35;
/** The share of the energy that may be odd in p_z, as noise in a table is. That part is dropped. */
const MOST_ODD = 0.002;

/** The rays at this time. Their azimuths are a grid's, uniform from 0. */
export function homogeneousRays(fan: RayFan, time: number): CellRays {
  const rings = raysAt({ ...fan, azimuths: 4 }, time);
  const { azimuths } = fan;
  const sphere = rings.share.reduce((sum, share) => sum + share, 0);
  const [x, y, z, share] = [0, 1, 2, 3].map(() => new Float64Array(rings.rings * azimuths));
  for (let ray = 0; ray < share.length; ray++) {
    const ring = 4 * Math.floor(ray / azimuths);
    const sin = azimuths > 1 ? Math.hypot(rings.x[ring], rings.y[ring]) : 0;
    x[ray] = sin * Math.cos((2 * Math.PI * ray) / azimuths);
    y[ray] = sin * Math.sin((2 * Math.PI * ray) / azimuths);
    z[ray] = rings.z[ring];
    share[ray] = (4 * rings.share[ring]) / (azimuths * sphere);
  }
  return { x, y, z, share };
}

/** A cubic through the logarithms at the four nearest nodes, held near the two on either side. */
function interpolate(nodes: Float64Array, valueAt: (j: number) => number, x: number): number {
  if (nodes.length === 1) return valueAt(0);
  const reached = nodes.findIndex((node) => node >= x);
  const above = Math.max(reached, 1);
  const first = Math.max(Math.min(above - 2, nodes.length - 4), 0);
  const near = [0, 1, 2, 3].map((k) => first + k).filter((j) => j < nodes.length);
  const log = near.reduce((sum, j) => {
    const others = near.filter((k) => k !== j);
    const weight = others.reduce((part, k) => (part * (x - nodes[k])) / (nodes[j] - nodes[k]), 1);
    return sum + weight * Math.log(Math.max(valueAt(j), 1e-300));
  }, 0);
  const sides = [valueAt(above - 1), valueAt(above)];
  return Math.min(Math.max(Math.exp(log), 0.8 * Math.min(...sides)), 1.25 * Math.max(...sides));
}

function assertEven(grid: Grid, energies: Float64Array): void {
  const gaps = energies.map((energy, ray) => Math.abs(energy - energies[mirrorOf(grid, ray)]));
  const [odd, total] = [dot(grid.rayShare, gaps) / 2, dot(grid.rayShare, energies)];
  if (odd <= MOST_ODD * total) return;
  throw new InputError(
    `The closure takes states that are even in pz, and ${percent(odd / total)} of this one's energy is not. ` +
      'Turn the state so that it is, or use the solver.',
  );
}

/** `f` must be even in p_z. The start has the same ⟨1⟩, ⟨p⟩ and ⟨p²⟩ as on the grid. */
export function homogeneousStart(
  grid: Grid,
  f: Float64Array,
  { times, expansion }: { times: readonly number[]; expansion?: 'bjorken' },
): HomogeneousStart {
  const units = unitsOn(grid, f);
  const onGrid = rayMoments(grid, f, units);
  assertEven(grid, onGrid.subarray(grid.rays, 2 * grid.rays));
  const totals = gridMoments(grid, f);
  const azimuths = grid.shape[2];
  const fan = createRayFan({
    geometry: expansion ?? 'box',
    from: times[0],
    to: times[times.length - 1],
    // P_L/e is about 1/ξ² in a squeezed state.
    squeeze: Math.min(Math.max(Math.sqrt(totals.energy / totals.pzz), 2), 1000),
    azimuths,
    polarStep: POLAR_STEP,
  });
  const { z, share } = homogeneousRays(fan, times[0]);
  const moments = [totals.number, totals.energy, totals.p2].flatMap((total, n) => {
    const values = Array.from(z, (cosTheta, ray) => {
      const first = n * grid.rays + (ray % azimuths);
      const at = (x: number): number =>
        interpolate(grid.cosTheta, (j) => onGrid[first + j * azimuths], x);
      return (at(cosTheta) + at(-cosTheta)) / 2;
    });
    const mean = dot(values, share);
    return values.map((value) => (value * total) / (units[n] * mean));
  });
  return { fan, moments, units, times };
}
