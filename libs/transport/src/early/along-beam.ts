// A uniform plasma loses τe to work. In an event on slices, that energy has gone to the neighbouring
// slices, with the particles that scattered to another rapidity. So each ring of a rung is moved
// along η in proportion to its v_z, as far as keeps the laboratory's energy and P_z on these slices.

/** In η. No rung is moved further. */
const FARTHEST = 8;
/** Of τe. Less work than this is the rounding of single precision. */
const ROUNDING = 1e-6;

/** The mean of exp(η) over the two slices that share what was moved by so many of them. */
function boostOver(slices: number, step: number): number {
  const whole = Math.floor(slices);
  return Math.exp(whole * step) * (1 + (slices - whole) * Math.expm1(step));
}

/**
 * By how many slices each ring moves. `energies` are the rings' parts of τT^ττ over the first τe,
 * on the whole sphere, and `speeds` are their v_z.
 */
export function slicesMoved(
  energies: readonly number[],
  speeds: readonly number[],
  step: number,
): number[] {
  const movedBy = (reach: number): number[] => speeds.map((speed) => (reach * speed) / step);
  // This is E + P_z. E − P_z is the same, by symmetry.
  const keptBy = (reach: number): number =>
    movedBy(reach).reduce(
      (sum, slices, ring) => sum + energies[ring] * (1 + speeds[ring]) * boostOver(slices, step),
      0,
    );
  let [near, far] = [0, FARTHEST];
  while (far - near > 1e-7) {
    const reach = (near + far) / 2;
    if (keptBy(reach) < 1 - ROUNDING) near = reach;
    else far = reach;
  }
  return movedBy(near);
}
