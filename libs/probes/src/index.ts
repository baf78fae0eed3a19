export { addEmission } from './emission.js';
export { createHistory } from './homogeneous/history.js';
export { ratesOf } from './homogeneous/rates.js';
export { createProbeObserver } from './event/observer.js';
export { meanOfSpectra, type EventSpectra } from './event/spectra.js';
export {
  assertProbesPossible,
  DEFAULT_SAMPLES,
  probeOptions,
  type ProbeSettings,
} from './settings.js';
export type { Source } from './source.js';
export { overTimes, spectraOf, type Spectra } from './spectra.js';
export { createTally, type Tally } from './tally.js';
