import type { CollisionModel, RunOutline } from '../collisions/collisions.js';
import type { FluidField } from '../fields/landau.js';
import type { Lattice } from '../fields/lattice.js';
import type { FieldObservables } from '../fields/observables.js';
import type { TensorField } from '../fields/tensor.js';
import type { Geometry, Rays } from '../rays/rays.js';
import type { StartName } from '../starts/spectrum.js';

/** An event at the first time: T^ττ in GeV/fm³ laid out as [y][x], or the whole tensor. */
export type InitialEvent =
  | { readonly lattice: Lattice; readonly energy: Float64Array }
  | { readonly lattice: Lattice; readonly tensor: TensorField };

export function energyOf(event: InitialEvent): Float64Array {
  return 'energy' in event ? event.energy : event.tensor.tt;
}

export interface TransportOptions {
  /** Rising times in fm. The event is given at the first. */
  readonly times: readonly number[];
  readonly collisions: CollisionModel;
  /** `glasma` unless given. Refused with a whole tensor, as is `squeeze`. */
  readonly start?: StartName;
  /** ξ of the `glasma` start; 10 unless given. */
  readonly squeeze?: number;
  /** `bjorken` unless given. */
  readonly geometry?: Geometry;
  /** Joins opposite edges. Without it, vacuum surrounds the event. */
  readonly periodic?: boolean;
  /** Keeps the event's lattice, and counts what leaves it. Without it, the lattice grows. */
  readonly fixedGrid?: boolean;
  /** The step over the shortest scale of expansion, gradients and collisions; 0.1 unless given. */
  readonly timeStep?: number;
  /** Rays in each ring about the beam, a multiple of 4; chosen from the event unless given. */
  readonly azimuths?: number;
  /** The spacing of the rings, about that in rapidity; chosen from the event unless given. */
  readonly polarStep?: number;
  /** The equal shifts that make up a flight between collisions; chosen from the event unless given. */
  readonly shifts?: number;
  /** Threads; every core unless given. They do not change the result. */
  readonly workers?: number;
  /** In bytes. A run that needs more is refused. The machine's memory unless given. */
  readonly memoryLimit?: number;
  readonly signal?: AbortSignal;
  /** Hears the fraction done. */
  readonly onProgress?: (fraction: number) => void;
  /** Hears what each trial before the run is about to test, such as `48 azimuths`. */
  readonly onTrial?: (subject: string) => void;
  /** Hears, before a run with slow collisions starts, about how many seconds it will take. */
  readonly onEstimate?: (seconds: number) => void;
  /** Hears each warning as it arises. The result lists them too. */
  readonly onWarning?: (message: string) => void;
  /** Sees the rays of every cell at each of the times. They are valid during the call only. */
  readonly onState?: (state: RayState) => void;
}

/** All that a run holds at one time. */
export interface RayState {
  readonly time: number;
  readonly rays: Rays;
  readonly run: RunOutline;
  /** A copy of a cell's values, as [channel][ray]. */
  valuesOf(cell: number): Float32Array;
}

export interface Observables extends FieldObservables {
  /** |∫ e^{inφ} dE_T| over ∫ dE_T, with φ the azimuth of the momentum, for n = 2. */
  readonly v2: number;
  /** The same for n = 3. */
  readonly v3: number;
  /** The energy that longitudinal work has taken since the first time. */
  readonly work: number;
  /** The energy that has left through the edges. */
  readonly escaped: number;
  /** (energy + work + escaped) over the first energy, minus 1. */
  readonly imbalance: number;
  /** The largest share of the energy, in any step since the time before, outside the model's range. */
  readonly outsideValidity: number;
}

export interface TransportFrame {
  readonly time: number;
  readonly tensor: TensorField;
  readonly fluid: FluidField;
  /** Each cell's share outside the collisions' range of validity, in the last step before `time`. */
  readonly outside: Float64Array;
  readonly observables: Observables;
}

/** What a positive distribution could not match of a whole tensor. Each is a share of ∫ T^ττ. */
export interface StartMismatch {
  /** ∫ |δT^ττ|, from cells where it was negative. */
  readonly energy: number;
  /** ∫ |δT^τi|, from cells where it was lightlike or nearly so. */
  readonly momentum: number;
  /** ∫ √(δT^ij δT^ij), the longitudinal pressure included. */
  readonly stress: number;
}

/** The resolution of a run, as it was given or chosen. */
export interface Resolution {
  readonly azimuths: number;
  readonly polarStep: number;
  /** The equal shifts that make up a flight between collisions. */
  readonly shifts: number;
  readonly rings: number;
  readonly timeStep: number;
  /** Of collisions. */
  readonly steps: number;
  /** The cells that were added beyond each edge of the event's lattice. */
  readonly addedCells: number;
}

/** The size of a run. */
export interface TransportPlan {
  readonly lattice: Lattice;
  readonly resolution: Resolution;
  /** Of a resolution that could not be reached. */
  readonly warnings: readonly string[];
  readonly bytes: number;
  readonly workers: number;
}

export interface TransportResult {
  /** That of the event, or a larger one around it. */
  readonly lattice: Lattice;
  /** One for each of the times. */
  readonly frames: readonly TransportFrame[];
  readonly plan: TransportPlan;
  readonly warnings: readonly string[];
  /** For an event that was given as a whole tensor. */
  readonly mismatch?: StartMismatch;
}
