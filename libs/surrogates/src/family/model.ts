import type { GridNodes } from '@ektlab/grids';
import type { Physics } from '@ektlab/kernels';
import type { Network } from '@ektlab/networks';
import type { Neighbourhood } from '../state/neighbourhood.js';
import type { TrainingRange } from '../state/training-range.js';

/** The kernels that a network can stand in for. */
export const TARGETS = ['elastic', 'inelastic'] as const;
/** The kernel that a network learns. */
export type Target = (typeof TARGETS)[number];

/** The name of a family of surrogates, such as `structured`. */
export type FamilyName = string;

/** Factors that bring each of a network's inputs and targets to order one. */
export interface Scales {
  readonly input: readonly number[];
  readonly output: readonly number[];
}

/** A network that has learned one kernel, with all that is needed to use it. */
export interface Model {
  readonly family: FamilyName;
  readonly target: Target;
  /** The grid of its training data, at T = 1. */
  readonly grid: GridNodes;
  readonly physics: Physics;
  readonly range: TrainingRange;
  /** The states whose form is near that of its training data. */
  readonly neighbourhood?: Neighbourhood;
  readonly scales?: Scales;
  /** What else its family keeps, as JSON. */
  readonly details?: unknown;
  /** Orthonormal vectors on the grid, one for each of the network's inputs, that it works in. */
  readonly components?: Float32Array;
  /** For each momentum, the factor of its nodes before they meet the components. Absent, it is 1. */
  readonly emphasis?: readonly number[];
  /** The rate, in units of T, at which the part of a state outside the components decays. */
  readonly pull?: number;
  readonly network: Network;
}

/** One surrogate for the whole collision kernel. Without `inelastic`, that part is exact. */
export interface Member {
  readonly elastic: Model;
  readonly inelastic?: Model;
}
