export { formulaEvent, openEvents, runTransport, writeEvent } from '@ektlab/events';
export type {
  FailedEvent,
  FinishedEvent,
  TransportListeners,
  TransportOutcome,
  TransportRequest,
} from '@ektlab/events';
export { readEventFields, readEventSummary } from '@ektlab/formats';
export type { EventFormat, EventList, EventSummary, NamedEvent } from '@ektlab/formats';
export { evolveEvent } from '@ektlab/simulation';
export type { EvolvedEvent, EvolveEventOptions, TransportSettings } from '@ektlab/simulation';
export { slicedLattice, slicePlaces, squareLattice } from '@ektlab/transport';
export type { EventFrame, Lattice, Resolution } from '@ektlab/transport';
