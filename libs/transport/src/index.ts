export type {
  Collide,
  CollisionModel,
  Collisions,
  CollisionStep,
  RunOutline,
} from './collisions/collisions.js';
export { noCollisions, rtaCollisions } from './collisions/rta.js';
export {
  inverseReynolds,
  landauFlow,
  landauMatch,
  landauMatchField,
  type Flow,
  type FluidCell,
  type FluidField,
} from './fields/landau.js';
export { sampleOnLattice, squareLattice, type Lattice } from './fields/lattice.js';
export { fieldObservables, type FieldObservables } from './fields/observables.js';
export {
  createTensorField,
  setTensorAt,
  TENSOR_COMPONENTS,
  tensorAt,
  type Tensor,
  type TensorField,
} from './fields/tensor.js';
export { ENERGY_PER_MOMENT, HBAR_C, temperatureOf } from './fields/units.js';
export {
  createRayFan,
  flightOf,
  GEOMETRIES,
  raysAt,
  tensorOfRays,
  type Geometry,
  type RayFan,
  type Rays,
} from './rays/rays.js';
export type {
  InitialEvent,
  Observables,
  RayState,
  Resolution,
  StartMismatch,
  TransportFrame,
  TransportOptions,
  TransportPlan,
  TransportResult,
} from './run/options.js';
export { nodeMomenta, rayMoments } from './solver/nodes.js';
export {
  roughViscosity,
  SOLVER_DEFAULTS,
  solverCollisions,
  type SolverCollisionOptions,
} from './solver/solver.js';
export { coarseCellWarnings } from './run/coarse-cells.js';
export { TRANSPORT_DEFAULTS } from './run/defaults.js';
export { assertLatticeFits } from './run/memory.js';
export { planTransport } from './run/setup.js';
export { serveTransport } from './run/threads.js';
export { transport } from './run/transport.js';
export { drawLumpyEnergy } from './starts/lumpy.js';
export { STARTS, startSpectrum, type Start, type StartName } from './starts/spectrum.js';
export { withTimelikeFlux, tensorOfFluid, type Fluid } from './hydro/fluid.js';
export {
  assertRegulator,
  HYDRO_LIMIT,
  regulatorChange,
  shareBeyondHydro,
  type EventFrame,
  assertSound,
  inverseReynoldsField,
  pressureRatioField,
  regulate,
} from './hydro/hand-over.js';
