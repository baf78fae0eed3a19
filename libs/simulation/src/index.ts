export { evaluateKernel } from './evaluate-kernel.js';
export { placeState } from './place-state.js';
export type {
  KernelEvaluation,
  Simulation,
  SimulationFrame,
  SimulationOptions,
  SimulationRequest,
  StateRequest,
} from './request.js';
export { assertHoldsState, saveKernelEvaluation, saveSimulation } from './save.js';
export { simulate } from './simulate.js';
export {
  checkSettings,
  evolveEvent,
  evolveEventWith,
  type CheckedSettings,
} from './transport/evolve-event.js';
export type {
  CollisionName,
  EvolvedEvent,
  EvolveEventOptions,
  TransportSettings,
} from './transport/settings.js';
export { flagOf, settingsTakenBy } from './transport/collisions.js';
