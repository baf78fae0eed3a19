export { evaluateKernel } from './evaluate-kernel.js';
export { placeState } from './place-state.js';
export { REMEDIES } from './remedies.js';
export type {
  KernelEvaluation,
  Reported,
  Simulation,
  SimulationFrame,
  SimulationOptions,
  SimulationRequest,
  SpeciesRates,
  StateRequest,
} from './request.js';
export { assertHoldsState, saveKernelEvaluation, saveSimulation } from './save.js';
export { simulate } from './simulate.js';
export { closureSettings } from './transport/closure.js';
export {
  createDynamics,
  loadTheory,
  settingsTakenBy,
  type Dynamics,
  type Theory,
} from './transport/dynamics.js';
export {
  evolveEvent,
  evolveWith,
  planEvent,
  type Chosen,
  type EventNotes,
  type EvolvedEvent,
  type EvolveEventOptions,
  type Resumable,
} from './transport/evolve-event.js';
export {
  flagOf,
  optionsUnder,
  positive,
  renameOptions,
  whole,
  withOptionNames,
  type OptionFacts,
} from './transport/option.js';
export { hasProbes } from './transport/probes.js';
export { seriesOf } from './transport/series.js';
export { settingsSchema, type TransportSettings } from './transport/settings.js';
export { originOf } from './transport/given-event.js';
export { eosFileOf } from './transport/hand-over.js';
