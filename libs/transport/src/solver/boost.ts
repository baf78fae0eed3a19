// A cell's rest frame is reached by two boosts: along the beam, and then across it. The first turns
// each ring into a ring, and the second keeps the equator. So a squeezed cell has its energy at the
// equator of its rest frame, however it flows. A single boost would tilt it.
import type { Flow } from '../fields/landau.js';
import type { Tensor } from '../fields/tensor.js';

export interface Boost {
  /** cosh and sinh of the rapidity along the beam. */
  readonly cosh: number;
  readonly sinh: number;
  /** The flow that is left after that boost. */
  readonly ut: number;
  readonly ux: number;
  readonly uy: number;
}

export type Momentum = readonly [x: number, y: number, z: number, size: number];

export function boostOf({ ut, ux, uy, uz }: Flow): Boost {
  const across = Math.sqrt(ut * ut - uz * uz);
  return { cosh: ut / across, sinh: uz / across, ut: across, ux, uy };
}

/** A momentum as seen from the frame that moves along the beam with `sign` × the boost. */
export function alongBeam(
  { cosh, sinh }: Boost,
  sign: number,
  [x, y, z, size]: Momentum,
): Momentum {
  return [x, y, cosh * z - sign * sinh * size, cosh * size - sign * sinh * z];
}

/** The same across the beam. */
export function acrossBeam(
  { ut, ux, uy }: Boost,
  sign: number,
  [x, y, z, size]: Momentum,
): Momentum {
  const along = sign * (ux * x + uy * y);
  const shift = sign * (along / (ut + 1) - size);
  return [x + shift * ux, y + shift * uy, z, ut * size - along];
}

/** P_L in the rest frame. */
export function pressureAlongBeam({ cosh, sinh }: Boost, { tt, tz, zz }: Tensor): number {
  return Math.max(cosh * cosh * zz - 2 * cosh * sinh * tz + sinh * sinh * tt, 0);
}
