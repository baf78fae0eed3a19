export { attemptsIn, JOURNAL_FOLDER, noteAttempt } from './catalogue/attempts.js';
export { openBatchIndex } from './catalogue/batch-index.js';
export { EventCatalogue, type StoredEvent } from './catalogue/catalogue.js';
export { resultFolders } from './catalogue/result-files.js';
export { EVENT_HANDLERS } from './job.js';
export type {
  FailedEvent,
  FinishedEvent,
  TransportListeners,
  TransportOutcome,
  TransportRequest,
} from './request.js';
export { runTransport } from './run-transport.js';
