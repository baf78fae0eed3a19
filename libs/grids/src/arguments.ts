// For the public functions that take a grid, a state or a number of flavours.
import { having, knownAs } from '@ektlab/base/parse';
import { z } from 'zod';
import type { Grid } from './grid.js';

export const gridArgument = having<Grid>('volume', 'a grid, as createGrid({ shape }) returns');

export const stateArgument = having<Float64Array>(
  'length',
  "f at the grid's nodes, as sampleOnGrid(grid, f) returns",
);

export const flavoursOption = knownAs(z.int().min(0).max(6), 'flavours', 'flavors', 'N_f');
