export { createRandom, InputError, type Random } from '@ektlab/base';
export {
  angularMean,
  createCoarsening,
  differentialMoment,
  entropy,
  equilibriumOf,
  gridTemperature,
  interpolateState,
  landauTemperature,
  MOMENT_NAMES,
  moments,
  radialMoment,
  ratesFromRestFrame,
  ratesToRestFrame,
  sampleOnGrid,
  scaleGrid,
  sphericalMoment,
  thermalState,
  toRestFrame,
  type Coarsening,
  type DifferentialMoment,
  type Distribution,
  type Grid,
  type GridNodes,
  type GridOptions,
  type GridShape,
  type MomentAxis,
  type MomentIndex,
  type MomentName,
  type Moments,
  type RestFrame,
  type RestFrameOptions,
  type Vector3,
} from '@ektlab/grids';
export { createGrid, gridFromNodes, restFrame } from './checked/grids.js';

// Internals that 0.1.0 exported. They keep working.
export {
  /** @deprecated Internal to ektlab. */
  deriveSeed,
} from '@ektlab/base';
export {
  /** @deprecated Internal to ektlab. */
  assertGridShape,
  /** @deprecated Internal to ektlab. */
  assertState,
  /** @deprecated Internal to ektlab. */
  /** @deprecated Internal to ektlab. */
  OCCUPANCY_FLOOR,
  /** @deprecated Internal to ektlab. */
  poleCorrected,
  /** @deprecated Internal to ektlab. */
  rayDirections,
  /** @deprecated Internal to ektlab. */
  unitVector,
  /** @deprecated Internal to ektlab. */
  withoutMomentum,
} from '@ektlab/grids';
