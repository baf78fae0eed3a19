import type { Grid } from '@ektlab/grids';
import type { SettledState } from '@ektlab/kernels';
import type { NetworkShape, Scales } from '../family/model.js';
import type { FinalEquilibrium } from '../state/final-equilibrium.js';

/** A state as a network sees it, with the maps between its outputs and ∂f/∂t on the state's grid. */
export interface EncodedState {
  /** One row for the state, or one for each of its rays. */
  readonly inputs: Float32Array;
  targets(rate: Float64Array): Float32Array;
  rate(outputs: Float32Array): Float64Array;
}

/**
 * It may overwrite `spare`, the inputs of an earlier state, which is faster than new memory.
 * `origin` is the state that f has evolved from.
 */
export type Encoder = (
  f: Float64Array,
  equilibrium: FinalEquilibrium,
  spare?: Float32Array,
  origin?: Float64Array,
) => EncodedState;

/** Writes the row of a state that is on the model's grid, at rest and at T = 1. */
export type SettledEncoder = (
  state: SettledState,
  inputs: Float32Array,
  targets: Float32Array,
) => void;

/** A way to put f to a network, and to read ∂f/∂t from it. */
export interface GridEncoding {
  /** Whether the network takes each ray as a row of its own. */
  readonly rowPerRay: boolean;
  /** Whether each column is scaled to order one. */
  readonly scaled: boolean;
  /** Whether each state's error counts relative to its size. */
  readonly relativeLoss: boolean;
  shape(modelGrid: Grid): NetworkShape;
  /** For states on `grid`, of a model that was trained on `modelGrid` at T = 1. */
  createEncoder(modelGrid: Grid, grid: Grid, scales?: Scales): Encoder;
  createSettledEncoder?(modelGrid: Grid): SettledEncoder;
}
