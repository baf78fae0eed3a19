export { DEFAULT_PHYSICS, INTERPOLATIONS, SCREENINGS } from './collision-kernel.js';
export type {
  CollisionKernel,
  EvaluationOptions,
  ImplicitSolve,
  Interpolation,
  LabelledState,
  LabelledStates,
  Physics,
  Rates,
  Screening,
} from './collision-kernel.js';
export { mediumOf } from './medium.js';
export type { Medium } from './medium.js';
export { screenedTChannel } from './screening.js';
export type { Scattering } from './screening.js';
export { createSolver } from './solver.js';
export type { SolverOptions } from './solver.js';
export { createInelasticKernel } from './inelastic/inelastic-kernel.js';
export type { InelasticKernel } from './inelastic/inelastic-kernel.js';
export { inelasticQuadrature } from './inelastic/reactions.js';
export type { InelasticQuadrature, Reaction } from './inelastic/reactions.js';
export { splittingRate } from './inelastic/splitting-rate.js';
export type { Splitting } from './inelastic/splitting-rate.js';
export { shearViscosity } from './viscosity.js';
export type { Viscosity, ViscosityOptions } from './viscosity.js';
