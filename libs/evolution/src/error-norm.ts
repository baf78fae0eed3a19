import type { Grid } from '@ektlab/grids';

/**
 * The size of `change` against the state `y`: the root mean square of the shares of ⟨1/p⟩ and ⟨p²⟩
 * that it misplaces. Those two moments watch the soft and the hard end of the spectrum.
 */
export function relativeSize(grid: Grid, change: Float64Array, y: Float64Array): number {
  const { shells, rays, volume } = grid;
  let [softChange, hardChange, soft, hard] = [0, 0, 0, 0];
  for (const { p, start } of shells) {
    let moved = 0;
    let held = 0;
    for (let node = start; node < start + rays; node++) {
      moved += volume[node] * Math.abs(change[node]);
      held += volume[node] * y[node];
    }
    softChange += moved / p;
    soft += held / p;
    hardChange += moved * p * p;
    hard += held * p * p;
  }
  return Math.hypot(softChange / soft, hardChange / hard) / Math.SQRT2;
}
