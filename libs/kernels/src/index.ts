export { DEFAULT_PHYSICS, INTERPOLATIONS, SCREENINGS } from './collision-kernel.js';
export type {
  CollisionKernel,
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
