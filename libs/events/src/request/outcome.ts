import type { EvolvedEvent } from '@ektlab/simulation';

/** An event of a batch that was evolved, with its observables. */
export interface FinishedEvent extends Omit<
  EvolvedEvent,
  'frames' | 'origin' | 'times' | 'settings' | 'request' | 'handOver'
> {
  /** For a result on slices that was written for MUSIC: the lines that MUSIC's input needs. */
  readonly musicInput?: string;
}

/** An event of a batch that could not be read or evolved. */
export interface FailedEvent {
  readonly name: string;
  readonly error: Error;
}

/** Each event's observables or error, as `ektlab transport` reports them. */
export interface TransportOutcome {
  readonly times: readonly number[];
  /** Wall time. For one event it leaves out reading and writing, which in a batch overlap the work. */
  readonly seconds: number;
  /** In the order of the input. */
  readonly events: readonly (FinishedEvent | FailedEvent)[];
  /** The file or folder that was written. */
  readonly out?: string;
}
