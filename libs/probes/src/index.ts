export { beyondClosure, closureRange } from './closure-range.js';
export { eventHardness } from './event/hardness.js';
export { createProbeObserver } from './event/observer.js';
export type { EventSpectra } from './event/spectra.js';
export { createRecorder } from './homogeneous/recorder.js';
export { ratesOf } from './homogeneous/rates.js';
export { meanOfSpectra } from './members.js';
export {
  assertProbesPossible,
  DEFAULT_SAMPLES,
  probeOptions,
  type ProbeSettings,
} from './settings.js';
export { overTimes, type Spectra } from './spectra.js';
