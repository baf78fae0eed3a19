import * as grids from '@ektlab/grids';
import { checked } from './checked.js';
import { ANYTHING, FLAG, GRID, NUMBER, numbers, STATE } from './rule.js';

/** A grid with the paper's cutoffs, unless the options give others. */
export const createGrid = checked('createGrid', grids.createGrid, [
  {
    shape: numbers('[64] or [32, 25, 25]').required.knownAs('size', 'nodes', 'grid'),
    temperature: NUMBER.knownAs('T'),
    pmin: NUMBER,
    pmax: NUMBER,
    knee: NUMBER,
    equatorFocus: NUMBER,
  },
]);

/** The grid with exactly these nodes. */
export const gridFromNodes = checked('gridFromNodes', grids.gridFromNodes, [
  {
    p: numbers('[0.5, 1, 2, 4]').required,
    cosTheta: numbers('[-1, 0, 1], or [0] for an isotropic grid').required,
    phiCount: NUMBER.required,
    plasma: ANYTHING,
  },
]);

/** The frame in which a state has no flow of energy. */
export const restFrame = checked('restFrame', grids.restFrame, [
  GRID.required,
  STATE.required,
  { orient: FLAG, tolerance: NUMBER },
]);
