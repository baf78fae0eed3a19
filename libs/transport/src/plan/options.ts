import type { CollisionModel } from '../collisions/collisions.js';
import type { AxisName } from '../fields/lattice.js';
import type { Geometry } from '../rays/rays.js';
import type { StartName } from '../starts/spectrum.js';

/** What holds where a run's options are silent. */
export const TRANSPORT_DEFAULTS = {
  geometry: 'bjorken',
  start: 'glasma',
  squeeze: 10,
  timeStep: 0.1,
} as const;

/** All that a plan depends on, beside the event. A user's values are checked before. */
export interface PlanOptions {
  /** Rising times in fm. The event is given at the first. If that is 0 under expansion, it is τT^ττ. */
  readonly times: readonly number[];
  /** When the lattice takes over from a start at τ = 0, up to the second time; chosen from the event unless given. */
  readonly latticeFrom?: number;
  readonly collisions: CollisionModel;
  /** Refused with a whole tensor, as is `squeeze`. */
  readonly start?: StartName;
  /** ξ of the `glasma` start. */
  readonly squeeze?: number;
  /** The quarks' share of the first energy, in place of the event's own or the start's. */
  readonly quarkShare?: number;
  readonly geometry?: Geometry;
  /** Joins the plane's opposite edges, and in a box the ends in z. Vacuum lies beyond all others. */
  readonly periodic?: boolean;
  /** Keeps the event's lattice, and counts what leaves it, as `periodic` does too. Otherwise the lattice grows. */
  readonly fixedGrid?: boolean;
  /** The step over the shortest scale of expansion, gradients and collisions. Approximate collisions may choose a longer one. */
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
  /** How many times over the caller holds a run's frames, which counts for the memory. 1 unless given. */
  readonly frameSets?: number;
  readonly signal?: AbortSignal;
  /** Hears what each trial before the run is about to test, such as `48 azimuths`. */
  readonly onTrial?: (subject: string) => void;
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
  /** In a run from τ = 0, when the lattice took over. */
  readonly latticeFrom?: number;
  /** The cells that were added beyond each edge of the event's plane. */
  readonly addedCells: number;
  /** The slices that were added beyond each end, if the event has slices. */
  readonly addedSlices?: number;
}

export function keepsLattice({ periodic = false, fixedGrid = false }: PlanOptions): boolean {
  return periodic || fixedGrid;
}

/** The axes whose ends a run joins. Under expansion the ends in η are different places, and stay open. */
export function joinedAxes({ periodic, geometry }: PlanOptions): AxisName[] {
  if (!periodic) return [];
  return geometry === 'box' ? ['x', 'y', 'z'] : ['x', 'y'];
}
