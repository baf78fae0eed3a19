import { solvePositive } from '../rays/linear-system.js';
import { tensorOfRays, type Rays } from '../rays/rays.js';

/** A ray that needs more than this change shows a cell that the grid does not resolve. */
const MOST_CHANGE = 0.5;

/** The energy of each ray, from values that are laid out as [channel][ray]. */
export function rayEnergies(values: Float32Array | Float64Array, rays: number): Float64Array {
  const energies = new Float64Array(rays);
  for (let node = 0; node < values.length; node += rays) {
    for (let ray = 0; ray < rays; ray++) energies[ray] += values[node + ray];
  }
  return energies;
}

/**
 * Replaces `values` by `next`, times the 1 + a + b·n on each ray that keeps their T^ττ and T^τi.
 * False, with `values` as they were, if that factor would be far from 1.
 */
export function acceptConserving(values: Float32Array, next: Float64Array, rays: Rays): boolean {
  const { count, x, y } = rays;
  const after = rayEnergies(next, count);
  const missing = rayEnergies(values, count).map((energy, ray) => energy - after[ray]);
  const [own, wanted] = [after, missing].map((energies) => tensorOfRays(rays, energies));
  const matrix = Float64Array.of(own.tt, own.tx, own.ty, 0, own.xx, own.xy, 0, 0, own.yy);
  const factors = Float64Array.of(wanted.tt, wanted.tx, wanted.ty);
  if (!solvePositive(matrix, factors)) return false;
  if (!(Math.abs(factors[0]) + Math.hypot(factors[1], factors[2]) < MOST_CHANGE)) return false;
  for (let ray = 0; ray < count; ray++) {
    const factor = 1 + factors[0] + factors[1] * x[ray] + factors[2] * y[ray];
    for (let at = ray; at < values.length; at += count) values[at] = factor * next[at];
  }
  return true;
}
