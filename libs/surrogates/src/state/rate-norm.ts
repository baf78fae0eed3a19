import { degeneracyOf, type Grid } from '@ektlab/grids';

/**
 * The mean square of p³(a − b) over the momenta, the sphere and the plasma's degrees of freedom, for
 * rates of change a and b.
 */
export function squaredRateNorm(grid: Grid, a: Float64Array, b?: Float64Array): number {
  const { shells, plasma, rays, rayShare } = grid;
  const degeneracy = degeneracyOf(plasma);
  let sum = 0;
  for (const { species, p, start } of shells) {
    let shell = 0;
    for (let ray = 0, node = start; ray < rays; ray++, node++) {
      const difference = a[node] - (b ? b[node] : 0);
      shell += rayShare[ray] * difference * difference;
    }
    sum += shell * p ** 6 * (species.degeneracy / degeneracy);
  }
  return sum / grid.p.length;
}
