// One whole event of 40 × 40 cells, of a form that no training has. The solver and the closure each
// take the resolution that they choose.
import { formulaEvent } from '@ektlab/formats';
import { SOLVER_DEFAULTS, squareLattice } from '@ektlab/transport';
import { compareWithSolver } from './closure-cases.js';

/**
 * An ellipse with five hot spots, about as large and dense as a semi-central lead collision. It has
 * two mirror symmetries, so that the solver needs only a quarter of its cells.
 */
const ENERGY =
  'max(0,1-x^2/23-y^2/41)^2*(90+130*exp(-((abs(x)-1.6)^2+(abs(y)-2.5)^2)/1.2)+90*exp(-(x^2+y^2)/1.5))';

const { lattice, energy } = formulaEvent(ENERGY, squareLattice(16, 40));
const options = { times: [0.2, 0.6, 1.2], fixedGrid: true };
await compareWithSolver('whole-event', { lattice, energy }, options, SOLVER_DEFAULTS.events);
