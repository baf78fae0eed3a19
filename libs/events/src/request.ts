import type { EventFormat, EventSummary } from '@ektlab/formats';
import type { TransportSettings } from '@ektlab/simulation';
import type { Resolution, StartMismatch } from '@ektlab/transport';

/** What `ektlab transport` takes. Give `input`, or `energy` with `size` and `cells`. */
export interface TransportRequest extends TransportSettings {
  /** Files of events. */
  readonly input?: readonly string[];
  /** The size of a cell in fm, for a file that does not give it. */
  readonly step?: number;
  /** T^ττ in GeV/fm³ at the first time, as a formula in x and y. */
  readonly energy?: string;
  /** The side of the formula's square in fm, and its cells as `[N]` or `[NX, NY]`. */
  readonly size?: number;
  readonly cells?: readonly number[];
  /** A file or, for several events, a folder. */
  readonly out?: string;
  /** Replaces what is at `out` or `run`. Without it, only this very request's results are. */
  readonly overwrite?: boolean;
  /** `h5` unless given. */
  readonly format?: EventFormat;
  /** Instead of `out`: keeps the results in the workspace under this name, for the dashboard. */
  readonly run?: string;
  /** `ektlab-runs` unless given. A batch without `out` also notes there what it has finished. */
  readonly workspace?: string;
  /** Cores to use; by default all. */
  readonly workers?: number;
  /** A Redis URL, to send the events to `ektlab worker` processes instead. */
  readonly queue?: string;
  /** Accepts a Redis beyond loopback that needs no password, where anyone can forge results. */
  readonly allowOpenQueue?: boolean;
}

/** What hears of a transport run's progress, and its signal to stop. */
export interface TransportListeners {
  /** Stops the work at once. The same call resumes a batch. */
  readonly signal?: AbortSignal;
  /** `fraction` runs from 0 to 1 over all the events. */
  readonly onProgress?: (fraction: number) => void;
  /** Hears how each event was read, and when it is done or has failed. */
  readonly onNotice?: (message: string) => void;
  readonly onWarning?: (message: string) => void;
}

/** An event of a batch that was evolved, with its observables. */
export interface FinishedEvent {
  readonly name: string;
  /** What the input's header held, such as `b`, `npart` and `mult`. */
  readonly header?: EventSummary['header'];
  /** What the run used, whether given or chosen. */
  readonly resolution: Resolution;
  /** For each observable, its value at each time. */
  readonly observables: Readonly<Record<string, readonly number[]>>;
  /** Their jackknife errors, with `errorBars`. */
  readonly errors?: FinishedEvent['observables'];
  /** For an event that was given as a whole tensor, what the start could not match of it. */
  readonly mismatch?: StartMismatch;
  readonly warnings: readonly string[];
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
