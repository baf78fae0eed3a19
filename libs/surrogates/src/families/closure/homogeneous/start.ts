// A homogeneous plasma on rays of the closure's own, which follow the expansion.
import { dot } from '@ektlab/base';
import { moments as gridMoments, speciesMoments } from '@ektlab/grids';
import type { Grid } from '@ektlab/grids';
import { createRayFan, raysAt, wholeSphere, type RayFan } from '@ektlab/transport';
import type { CellRays } from '../cell/cell.js';
import { POWERS, thermalShares } from '../cell/channels.js';
import { mirrorOf, rayMoments, unitsOn } from './grid-cell.js';

/** A start and its times, as plain data. */
export interface HomogeneousStart {
  /** With one azimuth, its rays are rings. */
  readonly fan: RayFan;
  /** As in `Cell`. */
  readonly moments: readonly number[];
  /** They take the means of `moments` to ⟨1⟩, ⟨p⟩ and ⟨p²⟩ of each species. */
  readonly units: readonly number[];
  /** It starts at 0 or, if it expands, at the first. */
  readonly times: readonly number[];
}

const POLAR_STEP = 0.35;
/** The share of the energy that may be odd in p_z, as noise in a table is. That part is dropped. */
const MOST_ODD = 0.002;
/** On the whole sphere a ray cannot stand for a ring. So many integrate the harmonics' products. */
const LEAST_AZIMUTHS = 12;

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

function isOdd(grid: Grid, f: Float64Array): boolean {
  let [odd, total] = [0, 0];
  for (const { p, volume, start } of grid.shells) {
    grid.rayShare.forEach((share, ray) => {
      odd += (p * volume * share * Math.abs(f[start + ray] - f[start + mirrorOf(grid, ray)])) / 2;
      total += p * volume * share * f[start + ray];
    });
  }
  return odd > MOST_ODD * total;
}

/**
 * A grid's cutoffs take a little more of one species' energy than of another's. The closure keeps
 * the sum of their energies with the continuum's weights, so these units have the same ratio.
 */
function conservingUnits(grid: Grid, f: Float64Array): number[] {
  const units = unitsOn(grid, f);
  const energies = grid.plasma.species.map(
    ({ degeneracy }, at) => degeneracy * units[at * POWERS.length + 1],
  );
  const whole = energies.reduce((sum, energy) => sum + energy);
  const shares = thermalShares(grid.plasma);
  const factors = energies.map((own, at) => (shares[at * POWERS.length + 1] * whole) / own);
  return units.map((unit, channel) => unit * factors[Math.floor(channel / POWERS.length)]);
}

function fanFor(grid: Grid, f: Float64Array, { times, expansion }: Course): RayFan {
  const { energy, pzz } = gridMoments(grid, f);
  const fan = createRayFan({
    geometry: expansion ?? 'box',
    from: times[0],
    to: times[times.length - 1],
    // P_L/e is about 1/ξ² in a squeezed state.
    squeeze: Math.min(Math.max(Math.sqrt(energy / pzz), 2), 1000),
    azimuths: grid.shape[2],
    polarStep: POLAR_STEP,
  });
  if (!isOdd(grid, f)) return fan;
  return wholeSphere(fan.azimuths > 1 ? fan : { ...fan, azimuths: LEAST_AZIMUTHS });
}

interface Course {
  readonly times: readonly number[];
  readonly expansion?: 'bjorken';
}

/** Each species starts with the same ⟨1⟩, ⟨p⟩ and ⟨p²⟩ as on the grid. */
export function homogeneousStart(grid: Grid, f: Float64Array, course: Course): HomogeneousStart {
  const { times } = course;
  const units = conservingUnits(grid, f);
  const onGrid = rayMoments(grid, f, units);
  const fan = fanFor(grid, f, course);
  const isWhole = fan.w.some((w) => w < 0);
  const { z, share } = homogeneousRays(fan, times[0]);
  const azimuths = grid.shape[2];
  const totals = speciesMoments(grid, f).flatMap(({ number, energy, p2 }) => [number, energy, p2]);
  const moments = totals.flatMap((total, channel) => {
    const values = Array.from(z, (cosTheta, ray) => {
      const first = channel * grid.rays + (ray % azimuths);
      const at = (x: number): number =>
        interpolate(grid.cosTheta, (j) => onGrid[first + j * azimuths], x);
      return isWhole ? at(cosTheta) : (at(cosTheta) + at(-cosTheta)) / 2;
    });
    const mean = dot(values, share);
    return values.map((value) => (mean > 0 ? (value * total) / (units[channel] * mean) : 0));
  });
  return { fan, moments, units, times };
}
