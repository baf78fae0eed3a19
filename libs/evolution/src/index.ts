export {
  createAssistant,
  type Assistant,
  type Delivery,
  type Order,
  type Recruit,
} from './assistants.js';
export type { Course, Watch } from './course.js';
export { describeViolation, type Violation } from './conservation.js';
export type { Frame } from './dynamics.js';
export {
  evolveAssisted,
  evolveEnsemble,
  type EnsembleEvolution,
  type EnsembleFrame,
  type EnsembleOptions,
} from './ensemble.js';
export { evolve } from './evolve.js';
export { createExpansionGrid, type ExpansionGridOptions } from './expansion-grid.js';
export { bjorkenObservables, type BjorkenObservables } from './expansion/observables.js';
export { blamesNegativeF, DivergenceError } from './integrator.js';
export { jackknife, jackknifeAtNodes } from './jackknife.js';
export { evolveOptions, STEPPERS, type EvolveOptions, type StepperName } from './options.js';
export { isReduced, type RayStep, type ReducedKernel } from './reduced-kernel.js';
