import { dot } from '@ektlab/base';
import fc from 'fast-check';
import { unitVector } from '../directions.js';
import { sampleOnGrid } from '../distribution.js';
import type { Grid } from '../grid.js';

/** f as a function of the momentum vector. */
export type Cartesian = (momentum: readonly number[]) => number;

export const SEEDED = { seed: 1, numRuns: 12, endOnFailure: true };

export const between = (min: number, max: number) =>
  fc.integer({ min: 0, max: 10_000 }).map((step) => min + ((max - min) * step) / 10_000);

export const vectorWithin = (most: number) =>
  fc.tuple(between(-most, most), between(-most, most), between(-most, most));

export function sampleCartesian(grid: Grid, f: Cartesian) {
  return sampleOnGrid(grid, (p, cosTheta, phi) => f(unitVector(cosTheta, phi).map((n) => p * n)));
}

export const thermal =
  (temperature: number): Cartesian =>
  (p) =>
    1 / Math.expm1(Math.hypot(...p) / temperature);

/** `f` as seen from a frame in which it moves with `velocity`. */
export function moving(f: Cartesian, velocity: readonly number[]): Cartesian {
  const gamma = 1 / Math.sqrt(1 - dot(velocity, velocity));
  return (p) => {
    const shift = (gamma ** 2 / (1 + gamma)) * dot(velocity, p) - gamma * Math.hypot(...p);
    return f(p.map((component, i) => component + shift * velocity[i]));
  };
}

/** `f` turned about x, then y, then z. */
export function turned(f: Cartesian, angles: readonly number[]): Cartesian {
  return (momentum) => {
    const p = [...momentum];
    for (const axis of [2, 1, 0]) {
      const [i, j] = [(axis + 1) % 3, (axis + 2) % 3];
      const [cos, sin] = [Math.cos(angles[axis]), Math.sin(angles[axis])];
      [p[i], p[j]] = [cos * p[i] + sin * p[j], cos * p[j] - sin * p[i]];
    }
    return f(p);
  };
}

/** A thermal state with each component of the momentum squeezed. */
export const squeezed =
  (factors: readonly number[]): Cartesian =>
  (p) =>
    thermal(1)(p.map((component, i) => component * factors[i]));

/** Σ p |a − b| over Σ p |b|, by particle: the share of the energy that is out of place. */
export function misplacedEnergy(grid: Grid, a: Float64Array, b: Float64Array) {
  const weight = (node: number) => grid.volume[node] * grid.shells[Math.floor(node / grid.rays)].p;
  const difference = a.reduce((sum, x, node) => sum + weight(node) * Math.abs(x - b[node]), 0);
  return difference / b.reduce((sum, x, node) => sum + weight(node) * Math.abs(x), 0);
}

export function largestRelativeError(a: Float64Array, b: Float64Array) {
  return a.reduce((most, x, node) => Math.max(most, Math.abs(x / b[node] - 1)), 0);
}
