import type { CollisionKernel } from '@ektlab/kernels';
import type { Frame } from './dynamics.js';

/** Hears at every step those quantities of a model's range that the reduced state determines. */
export type OnReducedState = (t: number, quantities: Partial<Record<string, number>>) => void;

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
