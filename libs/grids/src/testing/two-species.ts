import { createGrid, type GridOptions } from '../create-grid.js';
import { gridFromNodes, type Grid } from '../grid.js';
import { GLUON, type Species } from '../plasma.js';

/** Three flavours of quarks and antiquarks. */
export const QUARK: Species = {
  name: 'quark',
  degeneracy: 36,
  statistics: 'fermi',
  casimir: 4 / 3,
};

/** A grid for gluons and those quarks, from nodes that have been stored as JSON. */
export function twoSpeciesGrid(options: GridOptions): Grid {
  const nodes = { ...createGrid(options).nodes, plasma: { species: [GLUON, QUARK] } };
  return gridFromNodes(JSON.parse(JSON.stringify(nodes)));
}
