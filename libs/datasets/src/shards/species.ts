// A file has a dataset for each species, and a state in memory holds them one after another.
import { QUARK, type Plasma } from '@ektlab/grids';

/** The datasets of f and of the two kernels, as the gluons' are called. */
export const COLUMNS = ['f', 'dfdt_elastic', 'dfdt_inelastic'];

/** The dataset of each species for a column, such as `f` and `f_q`. */
export function datasetsOf(column: string, { species }: Plasma): string[] {
  return species.map(({ name }) => (name === QUARK.name ? `${column}_q` : column));
}

/** Whole states, one after another, from each species' values in `count` samples. */
export function joinSpecies(parts: readonly Float64Array[], count: number): Float64Array {
  if (parts.length === 1) return parts[0];
  const nodes = parts[0].length / count;
  const states = new Float64Array(parts.length * parts[0].length);
  for (let row = 0, at = 0; row < count; row++) {
    for (const part of parts) {
      states.set(part.subarray(row * nodes, (row + 1) * nodes), at);
      at += nodes;
    }
  }
  return states;
}
