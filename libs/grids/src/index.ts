export { flavoursOption, gridArgument, stateArgument } from './arguments.js';
export { ratesFromRestFrame, ratesToRestFrame, toRestFrame } from './change-of-frame.js';
export { createCoarsening, type Coarsening } from './coarsening.js';
export { createGrid, type GridOptions } from './create-grid.js';
export { poleCorrected, rayDirections, unitVector, type Vector3 } from './directions.js';
export {
  angularMean,
  assertSize,
  assertState,
  mapState,
  sampleOnGrid,
  speciesParts,
  type Distribution,
  type PlasmaDistribution,
} from './distribution.js';
export { energyMomentum, withoutMomentum } from './energy-momentum.js';
export {
  entropy,
  equilibriumOf,
  gridTemperature,
  temperatureAtEnergy,
  thermalState,
} from './equilibrium.js';
export {
  assertGridShape,
  gridFromNodes,
  scaleGrid,
  speciesGrids,
  subdivided,
  wedgeWidths,
  withPlasma,
  type Grid,
  type GridNodes,
  type GridShape,
} from './grid.js';
export { interpolateState } from './interpolation.js';
export { quarkKey, splitKey } from './keys.js';
export { halfGaussLegendre, legendre } from './legendre.js';
export {
  mapSpecies,
  MOMENT_NAMES,
  moments,
  namedMoments,
  quarkShare,
  radialMoment,
  radialMoments,
  speciesMoments,
  type MomentName,
  type Moments,
} from './moments.js';
export {
  assertTakes,
  degeneracyOf,
  flavoursOf,
  GLUON,
  GLUON_PLASMA,
  landauTemperature,
  mostOccupancy,
  OCCUPANCY_FLOOR,
  occupancyAt,
  plasmaOf,
  QUARK,
  softerXi,
  statisticsSign,
  stefanBoltzmann,
  susceptibility,
  xiOf,
  type Plasma,
  type Species,
} from './plasma.js';
export { restFrame, type RestFrame, type RestFrameOptions } from './rest-frame.js';
export {
  differentialMoment,
  sphericalMoment,
  type DifferentialMoment,
  type MomentAxis,
  type MomentIndex,
} from './spherical-moments.js';
export {
  createStencil,
  limitedCubic,
  locate,
  setStencil,
  type CellPosition,
  type Stencil,
} from './stencil.js';
