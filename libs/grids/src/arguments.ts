// For the public functions that take a grid or a state.
import { having } from '@ektlab/base/parse';
import type { Grid } from './grid.js';

export const gridArgument = having<Grid>('volume', 'a grid, as createGrid({ shape }) returns');

export const stateArgument = having<Float64Array>(
  'length',
  "f at the grid's nodes, as sampleOnGrid(grid, f) returns",
);
