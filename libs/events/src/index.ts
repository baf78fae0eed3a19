export { EventCatalogue, type StoredEvent } from './catalogue/catalogue.js';
export { resultFolders } from './catalogue/result-files.js';
export { EVENT_HANDLERS } from './job.js';
export { openBatchIndex } from './journal/batch-index.js';
export { attemptsIn, JOURNAL_FOLDER, noteAttempt } from './journal/journal.js';
export { discardKompostResults, kompostSchema, performKompost } from './kompost.js';
export { formulaEvent, openEvents, writeEvent } from './parts.js';
export type { FailedEvent, FinishedEvent, TransportOutcome } from './request/outcome.js';
export {
  requestSchema,
  type ParsedRequest,
  type TransportListeners,
  type TransportRequest,
} from './request/schema.js';
export { performRequest, runTransport } from './run-transport.js';
