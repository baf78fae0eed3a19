import { MOMENT_NAMES, moments, type Grid, type Moments } from '@ektlab/grids';
import type { RateError } from '../process.js';

/** The standard errors of `mean`, from the independent estimates that it is the mean of. */
export function standardErrors(
  grid: Grid,
  mean: Float64Array,
  estimates: readonly Float64Array[],
): RateError {
  const nodes = new Float64Array(grid.size);
  const deviation = new Float64Array(grid.size);
  const deviations: Moments[] = [];
  for (const estimate of estimates) {
    for (let node = 0; node < nodes.length; node++) {
      deviation[node] = estimate[node] - mean[node];
      nodes[node] += deviation[node] * deviation[node];
    }
    deviations.push(moments(grid, deviation));
  }
  const pairs = deviations.length * (deviations.length - 1);
  for (let node = 0; node < nodes.length; node++) nodes[node] = Math.sqrt(nodes[node] / pairs);
  const errors = { ...deviations[0] };
  for (const name of MOMENT_NAMES) {
    errors[name] = Math.hypot(...deviations.map((each) => each[name])) / Math.sqrt(pairs);
  }
  return { nodes, moments: errors };
}
