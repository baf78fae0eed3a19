// The cells on which approximate collisions may save work. They are faint beside the others of
// their slice, so a dilute event, or a slice far along the beam, has no more of them than any other.
import { total } from '../fields/statistics.js';

/**
 * The cells that stream freely, and those that may collide with an error of a few percent. Together
 * they hold at most `share` of the energy, and each has at most `ofMedian` of the energy's median cell.
 */
const LEVELS = [
  { share: 3e-4, ofMedian: 1e-3 },
  { share: 0.03, ofMedian: 0.2 },
];
export const FAINT_LEVELS = LEVELS.length;

/** Energies are counted in this many steps of √2 below the largest. */
const BINS = 64;

/** The T^ττ below which a cell belongs to each level. */
function boundsOf(energies: Float64Array): number[] {
  let peak = 0;
  for (const energy of energies) if (energy > peak) peak = energy;
  const held = new Float64Array(BINS);
  for (const energy of energies) {
    if (energy > 0) held[Math.min(Math.floor(2 * Math.log2(peak / energy)), BINS - 1)] += energy;
  }
  const whole = total(held);
  function boundOf(share: number): number {
    let [bin, sum] = [BINS, 0];
    while (bin > 1 && (sum += held[bin - 1]) <= share * whole) bin--;
    return peak * 2 ** (-bin / 2);
  }
  return LEVELS.map(({ share, ofMedian }) => Math.min(boundOf(share), ofMedian * boundOf(0.5)));
}

/** Sets `bounds` to those of each slice in turn, times `length`, by which expansion will dilute them. */
export function findFaint(
  energies: Float64Array,
  starts: readonly number[],
  length: number,
  bounds: Float64Array,
): void {
  starts.slice(1).forEach((end, slice) => {
    const own = boundsOf(energies.subarray(starts[slice], end));
    bounds.set(
      own.map((bound) => bound * length),
      FAINT_LEVELS * slice,
    );
  });
}
