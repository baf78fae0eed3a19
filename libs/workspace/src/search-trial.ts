import type { StudyRecord, TrialRecord } from '@ektlab/tracking';
import type { TrialAttributes } from './stage-results.js';

/** A trial of a search, which is `running` until it has ended. Each kernel numbers its trials from 0. */
export interface SearchTrial
  extends Pick<TrialRecord, 'number' | 'state' | 'params' | 'values' | 'error'>, TrialAttributes {
  readonly kernel: string;
  /** Its first objective, as a rule the validation loss; null while it runs and if it failed. */
  readonly value: number | null;
}

export function searchTrialOf(study: StudyRecord, trial: TrialRecord): SearchTrial {
  const { number, state, params, values, error } = trial;
  const attributes = trial.attributes as unknown as TrialAttributes;
  return {
    number,
    state,
    value: values?.[0] ?? null,
    params,
    kernel: study.name,
    values,
    error,
    ...attributes,
    // A study of the library has no space, so its params are all that there is.
    configuration: attributes.configuration ?? params,
  };
}
