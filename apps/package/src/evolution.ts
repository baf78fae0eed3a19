export {
  bjorkenObservables,
  DivergenceError,
  type BjorkenObservables,
  type EnsembleEvolution,
  type EnsembleFrame,
  type EnsembleOptions,
  type Estimate,
  type EvolveOptions,
  type ExpansionGridOptions,
  type Frame,
  type StepperName,
  type Violation,
} from '@ektlab/evolution';
export { createExpansionGrid, evolve, evolveEnsemble } from './checked/evolution.js';
