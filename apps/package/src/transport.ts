export {
  evolveEvent,
  formulaEvent,
  openEvents,
  runTransport,
  writeEvent,
} from './checked/transport.js';
export type {
  FailedEvent,
  FinishedEvent,
  TransportListeners,
  TransportOutcome,
  TransportRequest,
} from '@ektlab/events';
export type { EvolvedEvent, EvolveEventOptions, TransportSettings } from '@ektlab/simulation';
export { readEventFields, readEventSummary, squareLattice } from '@ektlab/transport';
export type {
  EventFormat,
  EventFrame,
  EventList,
  EventSummary,
  Lattice,
  NamedEvent,
  Resolution,
} from '@ektlab/transport';
