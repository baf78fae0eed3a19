export type { Frame } from './dynamics.js';
export { evolveEnsemble } from './ensemble.js';
export type { EnsembleEvolution, EnsembleFrame, EnsembleOptions } from './ensemble.js';
export { evolve, STEPPERS } from './evolve.js';
export type { EvolveOptions, StepperName } from './evolve.js';
export { DivergenceError } from './integrator.js';
export { jackknife } from './jackknife.js';
export type { Estimate } from './jackknife.js';
