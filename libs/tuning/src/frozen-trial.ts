import { z } from 'zod';
import type { Distribution, ParamValue } from './distribution.js';

/** Whether an objective is better when low or when high. */
export type Direction = 'minimize' | 'maximize';

export const directionSchema = z.enum(['minimize', 'maximize']);

export const directionsSchema = z
  .array(directionSchema, 'Give a list, with minimize or maximize for each objective')
  .min(1)
  .readonly();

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

/** The trials themselves are not looked at, since there may be very many. */
export function trialsSchema(
  remedy = 'Give study.trials',
): z.ZodType<readonly FrozenTrial[], readonly FrozenTrial[]> {
  return z.custom(Array.isArray, remedy);
}

/** A value turned so that lower is better, with a missing one the worst. */
export function lossOf(value: number | null | undefined, direction: Direction): number {
  if (typeof value !== 'number' || !Number.isFinite(value)) return Infinity;
  return direction === 'minimize' ? value : -value;
}

export function hasResult(trial: FrozenTrial): trial is FrozenTrial & { values: number[] } {
  return trial.state === 'complete' && (trial.values?.every(Number.isFinite) ?? false);
}
