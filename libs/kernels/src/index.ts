export {
  DEFAULT_PHYSICS,
  INTERPOLATIONS,
  physicsOn,
  resolvePhysics,
  SCREENINGS,
  type CollisionKernel,
  type EvaluationOptions,
  type ImplicitSolve,
  type Interpolation,
  type LabelledState,
  type LabelledStates,
  type SettledState,
  type Physics,
  type PlasmaPhysics,
  type Rates,
  type Screening,
} from './collision-kernel.js';
export { defaultScatterings } from './elastic-anisotropic/kernel.js';
export { drawScrambling, SobolSequence } from './elastic-anisotropic/sobol.js';
export { createCellSolver, type CellSolver } from './cell-solver.js';
export { createInelasticKernel } from './inelastic/inelastic-kernel.js';
export { inelasticQuadrature } from './inelastic/reactions.js';
export type { Channel } from './inelastic/channels.js';
export { reducedSplittingRate, splittingRate, type Splitting } from './inelastic/splitting-rate.js';
export { tabulatedSolution } from './inelastic/splitting-table.js';
export { linearResponse } from './linear-response.js';
export { mediumOf, mediumOfSums, type Medium } from './medium.js';
export {
  physicsOptions,
  plasmaPhysicsOptions,
  solverOptions,
  type SolverOptions,
} from './options.js';
export { QUARK_XI2 } from './screening.js';
export { createSolver } from './solver.js';
export { shearViscosity, type Viscosity, type ViscosityOptions } from './viscosity.js';
