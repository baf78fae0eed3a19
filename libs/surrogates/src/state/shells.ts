import { GLUON, statisticsSign, type Grid } from '@ektlab/grids';

/** A grid's shells as arrays, with one value for each momentum of each species. */
interface ShellTable {
  readonly p: Float64Array;
  readonly volume: Float64Array;
  /** The ± of 1 ± f. */
  readonly sign: Float64Array;
  /** C_R/C_A, by which a particle screens and scatters others. */
  readonly colour: Float64Array;
}

const known = new WeakMap<Grid, ShellTable>();

export function shellTableOf(grid: Grid): ShellTable {
  const { shells } = grid;
  const table = known.get(grid) ?? {
    p: Float64Array.from(shells, ({ p }) => p),
    volume: Float64Array.from(shells, ({ volume }) => volume),
    sign: Float64Array.from(shells, ({ species }) => statisticsSign(species)),
    colour: Float64Array.from(shells, ({ species }) => (species.casimir ?? 0) / GLUON.casimir),
  };
  known.set(grid, table);
  return table;
}
