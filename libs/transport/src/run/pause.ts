// Between two steps a run hands out its state, and another run of the same plan can take it back.
import type { ArrayReader, Clock } from '../state/stepper.js';
import type { TransportFrame } from './result.js';

/** All of a run's state but its rays. Plain data. */
export interface RunNotes {
  readonly clock: Clock;
  readonly frames: readonly TransportFrame[];
  /** Those of each observer. */
  readonly observers: readonly (object | undefined)[];
  /** For each slice, the largest since the last frame. */
  readonly outsideValidity: readonly number[];
}

/** Nothing here is a copy, so it is valid only until the run goes on. */
export interface PausedRun<Notes = RunNotes> {
  readonly notes: Notes;
  /** The rays, which may take gigabytes. */
  readonly arrays: readonly ArrayBufferView[];
}

/** A run that was paused. If its rays cannot be read, it starts from the beginning. */
export interface SavedRun<Notes = RunNotes> {
  readonly notes: Notes;
  readonly read: ArrayReader;
}
