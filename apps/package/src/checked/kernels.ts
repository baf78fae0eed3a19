import * as kernels from '@ektlab/kernels';
import { checked } from './checked.js';
import { PHYSICS } from './physics.js';
import { CALLBACK, GRID, NUMBER, oneOf, SEED, WORKERS } from './rule.js';

/** Both collision kernels of pure glue, computed from their integrals, on a grid of any symmetry. */
export const createSolver = checked('createSolver', kernels.createSolver, [
  {
    grid: GRID.required,
    physics: PHYSICS,
    events: NUMBER.knownAs('samples'),
    seed: SEED,
    workers: WORKERS,
    purpose: oneOf(['rates', 'evolution']),
  },
]);

/** η/s at a coupling, with its error. */
export const shearViscosity = checked('shearViscosity', kernels.shearViscosity, [
  {
    lambda: PHYSICS.lambda.required,
    screening: PHYSICS.screening,
    seed: SEED,
    workers: WORKERS,
    onProgress: CALLBACK,
  },
]);
