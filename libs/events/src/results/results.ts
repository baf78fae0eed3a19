import type { ListedEvent } from '@ektlab/formats';
import type { FinishedEvent } from '../request/outcome.js';
import type { RecordedEvent } from '../request/run.js';

/** Where a run's results go, and what is kept of earlier ones. */
export interface Results {
  /** The event as an earlier run finished it, or else as it has been read. */
  find(listed: ListedEvent): Promise<{ known: FinishedEvent } | RecordedEvent>;
  /** Evolves an event, unless its file would replace what must not be lost. */
  make(event: RecordedEvent, evolve: () => Promise<FinishedEvent>): Promise<FinishedEvent>;
  /** Tidies up. A run is whole if every event has succeeded. */
  close?(isWhole: boolean): void | Promise<void>;
}
