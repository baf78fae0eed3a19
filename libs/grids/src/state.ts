// A state is flat, [species][p][ray]. These give its values their species and momentum.
import type { Grid } from './grid.js';
import type { Species } from './plasma.js';

/** One species' part of a state or of a rate, as a view. `index` is its place in the plasma. */
export function partOf(grid: Grid, values: Float64Array, index: number): Float64Array {
  const length = grid.p.length * grid.rays;
  return values.subarray(index * length, (index + 1) * length);
}

/** A new array of `change` at each value. `node` is the value's place in the whole state. */
export function mapState(
  grid: Grid,
  values: ArrayLike<number>,
  change: (species: Species, value: number, node: number) => number,
): Float64Array {
  const result = new Float64Array(grid.size);
  const length = grid.p.length * grid.rays;
  let node = 0;
  for (const species of grid.plasma.species) {
    for (const end = node + length; node < end; node++) {
      result[node] = change(species, values[node], node);
    }
  }
  return result;
}
