// One whole event of 40 × 40 cells, of a form that no training has. The solver and the closure each
// take the resolution that they choose.
import { formulaEvent } from '@ektlab/formats';
import { SOLVER_DEFAULTS, squareLattice } from '@ektlab/transport';
import { compareWithSolver } from './closure-cases.js';

/** An ellipse with four hot spots, about as large and dense as a semi-central lead collision. */
const ENERGY =
  'max(0,1-x^2/23-y^2/41)^2*(90+110*exp(-((x-1.3)^2+(y-1.8)^2)/1.5)+80*exp(-((x+1.1)^2+(y+0.4)^2)/1.2)' +
  '+120*exp(-((x-0.6)^2+(y+2.7)^2)/1.8)+70*exp(-((x+1.9)^2+(y-3.1)^2)/1.3))';

const { lattice, energy } = formulaEvent(ENERGY, squareLattice(16, 40));
const options = { times: [0.2, 0.6, 1.2], fixedGrid: true };
await compareWithSolver('whole-event', { lattice, energy }, options, SOLVER_DEFAULTS.events);
