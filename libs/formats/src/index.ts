export { agree, describeEvent, ETA_AXES, type NamedEvent } from './events/event.js';
export type { EventFormat } from './events/formats.js';
export { formulaEvent } from './events/formula-event.js';
export { isAtZero, matched } from './events/hand-over.js';
export { writeKompostResult } from './events/kompost.js';
export { kompostFiles, readKompostSetup, type KompostSetup } from './events/kompost-setup.js';
export { musicInput } from './events/music-output.js';
export { openEvents, type EventList, type ListedEvent } from './events/open-events.js';
export type { FieldRanges } from './events/ranges.js';
export {
  readEventFields,
  readEventOutline,
  readEventProfiles,
  readEventRanges,
  readEventSpectra,
  readEventSummary,
} from './events/read-result.js';
export type { EventSummary, EventResult } from './events/result.js';
export { listSpectra } from './events/spectra.js';
export { assertFormat, FORMAT_ENDINGS, writeEvent } from './events/write-event.js';
export { readEquationOfState } from './hydro/eos-file.js';
export { importPairs } from './pairs/import-pairs.js';
export { parseFormula, type Formula } from './states/formula.js';
export { readStateFile, stateFileOptions, type StateFile } from './states/read-state-file.js';
export type { SavedPhysics } from './states/recorded-physics.js';
export { surveyDistribution, type Survey } from './states/survey.js';
export {
  writeStateFile,
  assertStateFileWritable,
  type StateRecord,
} from './states/write-state-file.js';
