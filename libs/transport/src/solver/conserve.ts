import type { Flow } from '../fields/landau.js';
import { matrixOf, solvePositive } from '../rays/linear-system.js';
import { chargeCount, tensorOfRays, type Rays } from '../rays/rays.js';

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
 * False, with `values` as they were, if that factor would be far from 1. n is the direction in
 * the rest frame, so that the factor is as mild in a fast cell.
 */
export function acceptConserving(
  values: Float32Array,
  next: Float64Array,
  rays: Rays,
  { ut, ux, uy, uz }: Flow,
): boolean {
  const { count, x, y, z } = rays;
  const dopplers = z.map((cos, ray) => ut - ux * x[ray] - uy * y[ray] - uz * cos);
  const after = rayEnergies(next, count);
  const missing = rayEnergies(values, count).map((energy, ray) => energy - after[ray]);
  const own = tensorOfRays(
    rays,
    after.map((energy, ray) => energy / dopplers[ray]),
  );
  const wanted = tensorOfRays(rays, missing);
  const factors = Float64Array.of(wanted.tt, wanted.tx, wanted.ty, wanted.tz);
  const charges = chargeCount(z);
  if (!solvePositive(matrixOf(own, charges), factors.subarray(0, charges))) return false;
  const [a, bx, by, bz] = factors;
  const atRest = a * ut + bx * ux + by * uy + bz * uz;
  const dipole2 = atRest * atRest - a * a + bx * bx + by * by + bz * bz;
  const most = Math.abs(atRest) + Math.sqrt(Math.max(dipole2, 0));
  if (!(most < MOST_CHANGE)) return false;
  for (let ray = 0; ray < count; ray++) {
    const factor = 1 + (a + bx * x[ray] + by * y[ray] + bz * z[ray]) / dopplers[ray];
    for (let at = ray; at < values.length; at += count) values[at] = factor * next[at];
  }
  return true;
}
