import { InputError, shownValue } from '@ektlab/base';
import type { Distribution, ParamValue } from './distribution.js';

/** Whether an objective is better when low or when high. */
export type Direction = 'minimize' | 'maximize';

/** A trial's parameters, by name. */
export type Params = Record<string, ParamValue>;

/** `pruned` is Optuna's word for a trial that was stopped early. */
export type TrialState = 'running' | 'complete' | 'pruned' | 'failed';

/** The record of a trial. It is plain JSON, so it holds no NaN and no infinity. */
export interface FrozenTrial {
  number: number;
  state: TrialState;
  params: Params;
  distributions: Record<string, Distribution>;
  /** One for each objective, or null if there is no finite result. */
  values: number[] | null;
  /** Reports of the first objective by step, with null for one that was not finite. */
  intermediate: Record<number, number | null>;
  /** Why it failed. */
  error?: string;
}

export function assertDirections(directions: readonly Direction[]): void {
  if (!Array.isArray(directions)) {
    throw new InputError(
      `The directions are ${shownValue(directions)}. Give a list, with minimize or maximize for each objective.`,
    );
  }
  const isKnown = (direction: string): boolean => ['minimize', 'maximize'].includes(direction);
  if (directions.length > 0 && directions.every(isKnown)) return;
  throw new InputError(`The direction is "${directions.join(', ')}". Give minimize or maximize.`);
}

export function assertTrials(trials: readonly FrozenTrial[]): void {
  if (Array.isArray(trials)) return;
  throw new InputError('The trials are no list. Give study.trials, not the study.');
}

/** A value turned so that lower is better, with a missing one the worst. */
export function lossOf(value: number | null | undefined, direction: Direction): number {
  if (typeof value !== 'number' || !Number.isFinite(value)) return Infinity;
  return direction === 'minimize' ? value : -value;
}

export function hasResult(trial: FrozenTrial): trial is FrozenTrial & { values: number[] } {
  return trial.state === 'complete' && (trial.values?.every(Number.isFinite) ?? false);
}
