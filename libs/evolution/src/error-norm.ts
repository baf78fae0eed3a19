import type { Grid } from '@ektlab/grids';

/**
 * The size of `change` against the state `y`: the root mean square of the shares of ⟨1/p⟩ and ⟨p²⟩
 * that it misplaces. Those two moments watch the soft and the hard end of the spectrum.
 */
export function relativeSize(grid: Grid, change: Float64Array, y: Float64Array): number {
  const { p, rays, volume } = grid;
  let [softChange, hardChange, soft, hard] = [0, 0, 0, 0];
  for (let i = 0; i < p.length; i++) {
    let moved = 0;
    let held = 0;
    for (let node = i * rays; node < (i + 1) * rays; node++) {
      moved += volume[node] * Math.abs(change[node]);
      held += volume[node] * y[node];
    }
    softChange += moved / p[i];
    soft += held / p[i];
    hardChange += moved * p[i] * p[i];
    hard += held * p[i] * p[i];
  }
  return Math.hypot(softChange / soft, hardChange / hard) / Math.SQRT2;
}
