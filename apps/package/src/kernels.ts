export {
  mediumOf,
  splittingRate,
  type CollisionKernel,
  type EvaluationOptions,
  type Interpolation,
  type Medium,
  type Physics,
  type Rates,
  type Screening,
  type SolverOptions,
  type Splitting,
  type Viscosity,
  type ViscosityOptions,
} from '@ektlab/kernels';
export { createSolver, shearViscosity } from './checked/kernels.js';
