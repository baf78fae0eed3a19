import type { CollisionKernel } from '@ektlab/kernels';
import type { Frame } from './dynamics.js';

/** Hears at every step those quantities of a model's range that the reduced state determines. */
export type OnReducedState = (t: number, quantities: Partial<Record<string, number>>) => void;

/** A step of a reduced state, which is three moments of each species on each of some rays. */
export interface RayStep {
  readonly from: number;
  readonly to: number;
  /** cos θ of each ray in the middle of the step, and its share of the sphere. Rays that end in the north stand for their images too. */
  readonly z: ArrayLike<number>;
  readonly share: ArrayLike<number>;
  /** The rays of each ring. They are uniform in φ from 0. */
  readonly azimuths: number;
  /** The values as [channel][ray], before and after the step's collisions. */
  readonly before: ArrayLike<number>;
  readonly after: ArrayLike<number>;
  /** For each channel, its value over ∫ pⁿ f dp. */
  readonly perMoment: readonly number[];
}

/** Where an evolution begins, and in what geometry. */
interface EvolutionStart {
  readonly f: Float64Array;
  readonly t: number;
  /** The last time that will be asked for. */
  readonly until: number;
  readonly expansion?: 'bjorken';
  /** Whether the frames may have another grid than the kernel's, even in a box. */
  readonly momentsOnly?: boolean;
  readonly onState?: OnReducedState;
  /** Hears steps that cover all the time. */
  readonly onRays?: (step: RayStep) => void;
}

/** A kernel that evolves a smaller state than f, by its own means and with no stepper of ours. */
export interface ReducedKernel extends CollisionKernel {
  /** Its own η/s, if it knows that. */
  readonly etaOverS?: number;
  /**
   * Reduces the state, and gives the function that advances it to each later time in turn. A
   * frame's f only stands in for the state: it has the same moments. Members of one ensemble must
   * give their frames at one time on one grid.
   */
  beginReduced(start: EvolutionStart): (t: number) => Promise<Frame>;
}

export function isReduced(kernel: CollisionKernel): kernel is ReducedKernel {
  return 'beginReduced' in kernel;
}
