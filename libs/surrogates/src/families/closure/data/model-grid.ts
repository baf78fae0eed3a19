import { createGrid } from '@ektlab/grids';

/** Where `evolve` puts a state in a box. It resolves a tenfold squeeze. */
export const MODEL_GRID = createGrid({
  shape: [32, 41, 16],
  pmin: 0.05,
  pmax: 25,
  knee: 0.7,
  equatorFocus: 3,
}).nodes;
