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
export { readEventFields, readEventSummary } from '@ektlab/formats';
export { squareLattice } from '@ektlab/transport';
export type { EventFormat, EventList, EventSummary, NamedEvent } from '@ektlab/formats';
export type { EventFrame, Lattice, Resolution } from '@ektlab/transport';
