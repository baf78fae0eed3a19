import type { CollisionStep, RunOutline } from '../collisions/collisions.js';

/** All that a run holds at one moment. It is valid during the observer's call only. */
export interface RayState {
  readonly run: RunOutline;
  /** Each cell that the event can reach, with a copy of its values as [channel][ray]. */
  cells(): Iterable<{ cell: number; values: Float32Array }>;
}

/** Free streaming between two times. */
interface Flight {
  readonly from: number;
  readonly to: number;
  /** For each ray, the sums over the cells of its energy that stayed, and that left the lattice. */
  readonly kept: Float64Array;
  readonly lost: Float64Array;
}

/**
 * Sees every step of a run, in order and in the calling thread, and changes nothing. A flight leads
 * up to each step of collisions, and to each of the times.
 */
export interface Observer {
  /** All that it has gathered, as plain data. A run that resumes replaces each property. */
  readonly notes?: object;
  afterFlight?(flight: Flight, state: RayState): void;
  afterCollisions?(step: CollisionStep, state: RayState): void;
}
