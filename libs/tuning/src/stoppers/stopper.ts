import type { Direction, FrozenTrial } from '../frozen-trial.js';

interface StopperContext {
  trial: FrozenTrial;
  /** The step that `trial` has just reported. */
  step: number;
  others: readonly FrozenTrial[];
  /** Of the first objective, which is the one that trials report. */
  direction: Direction;
}

/** Judges each report, from the trials alone, so that a restored study judges alike. */
export interface Stopper {
  shouldStop(context: StopperContext): boolean;
}
