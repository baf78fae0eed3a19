export { angularMean, assertState, OCCUPANCY_FLOOR, sampleOnGrid } from './distribution.js';
export type { Distribution } from './distribution.js';
export {
  entropy,
  equilibriumOf,
  gridTemperature,
  landauTemperature,
  thermalState,
} from './equilibrium.js';
export { assertGridShape, createGrid, gridFromNodes, scaleGrid } from './grid.js';
export type { Grid, GridNodes, GridOptions, GridShape } from './grid.js';
export { InputError } from './input-error.js';
export { MOMENT_NAMES, moments, poleCorrected, radialMoment } from './moments.js';
export type { MomentName, Moments } from './moments.js';
export { createRandom, deriveSeed } from './random.js';
export type { Random } from './random.js';
export { interpolateState } from './interpolation.js';
export { differentialMoment, sphericalMoment } from './spherical-moments.js';
export type { DifferentialMoment, MomentAxis, MomentIndex } from './spherical-moments.js';
export { ratesFromRestFrame, ratesToRestFrame, toRestFrame } from './change-of-frame.js';
export { createCoarsening } from './coarsening.js';
export type { Coarsening } from './coarsening.js';
export { dot, rayDirections, unitVector } from './directions.js';
export type { Vector3 } from './directions.js';
export { withoutMomentum } from './energy-momentum.js';
export { restFrame } from './rest-frame.js';
export type { RestFrame, RestFrameOptions } from './rest-frame.js';
