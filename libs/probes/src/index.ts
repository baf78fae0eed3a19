export { addEmission } from './emission.js';
export { assertProbesPossible, probeOptions, type ProbeSettings } from './settings.js';
export type { Source } from './source.js';
export { overTimes, spectraOf, type Spectra } from './spectra.js';
export { createTally, type Tally } from './tally.js';
