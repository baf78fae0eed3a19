export {
  channelsOf,
  ENERGY_POWER,
  type CollisionModel,
  type CollisionStep,
  type Collisions,
  type Outside,
  type PassedLimit,
  type RangeLimit,
  type RunOutline,
} from './collisions/collisions.js';
export { paceTemperatures } from './collisions/pacing.js';
export { noCollisions, rtaCollisions } from './collisions/rta.js';
export type { InitialEvent } from './fields/event.js';
export {
  landauFlow,
  landauMatchField,
  tensorOfFluid,
  type Flow,
  type Fluid,
  type FluidField,
} from './fields/landau.js';
export {
  axesOf,
  shapeOf,
  sampleOnLattice,
  slicedLattice,
  squareLattice,
  type Lattice,
} from './fields/lattice.js';
export { thermalQuarkShare } from './fields/shares.js';
export {
  hasSeveralSlices,
  hasSlices,
  nearestSlice,
  planeOf,
  roundedPlace,
  sliceOfField,
  slicePlaces,
} from './fields/slices.js';
export {
  componentOf,
  componentsOf,
  createTensorField,
  EVEN_COMPONENTS,
  mapTensor,
  setTensorAt,
  TENSOR_COMPONENTS,
  tensorAt,
  type Tensor,
  type TensorField,
} from './fields/tensor.js';
export { energyPerMoment, HBAR_C, temperatureOf } from './fields/units.js';
export {
  assertSound,
  HYDRO_LIMIT,
  inverseReynoldsField,
  pressureRatioField,
  regulate,
  regulatorChange,
  shareBeyondHydro,
  sliceOfFrame,
  withTimelikeFlux,
  type EventFrame,
} from './hydro/hand-over.js';
export { hotQcd, tableOfRows, type EquationOfState } from './hydro/equation-of-state.js';
export {
  handOverFluid,
  jumpsOf,
  MATCHES,
  tensorOfHydro,
  type HandOver,
  type HydroFluid,
} from './hydro/matching.js';
export { assertLatticeFits } from './plan/memory.js';
export { TRANSPORT_DEFAULTS, type Resolution } from './plan/options.js';
export { planTransport, type TransportPlan } from './plan/plan.js';
export { startsAtZero } from './plan/take-over.js';
export { redshiftOf } from './rays/flight.js';
export {
  createRayFan,
  GEOMETRIES,
  isEven,
  raysAt,
  tensorOfRays,
  wholeSphere,
  type Geometry,
  type RayFan,
  type Rays,
} from './rays/rays.js';
export { meanOverSlices } from './fields/statistics.js';
export { coarseCellWarnings } from './run/coarse-cells.js';
export { withTensor } from './run/observe.js';
export type { PausedRun, RunNotes, SavedRun } from './run/pause.js';
export type { Planes, StartMismatch, TransportFrame, TransportResult } from './run/result.js';
export { runPlan, transport, type TransportOptions } from './run/transport.js';
export { rayEnergies } from './solver/conserve.js';
export { energyPerOccupancy, nodeMomenta, rayMoments } from './solver/nodes.js';
export { createResampling } from './solver/radial.js';
export { roughViscosity } from './solver/rates.js';
export { SOLVER_DEFAULTS, solverCollisions, type SolverCollisionOptions } from './solver/solver.js';
export { STARTS, startSpectrum } from './starts/spectrum.js';
export type { Observer, RayState, Volume } from './state/observer.js';
export { serveTransport } from './state/phases.js';
export { MUCH_OUTSIDE } from './run/reports.js';
