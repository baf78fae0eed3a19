import { isInputError } from '@ektlab/base';
import { fieldName, type FieldPath, type Problem } from '@ektlab/base/parse';
import { withoutSecrets } from '@ektlab/tracking';
import { paramsOf } from '@ektlab/tuning';
import type { SearchSettings } from '../schema/search.js';

/** The InputError of `work`, as a problem of the field at `path`. */
export function attempt(path: FieldPath, work: () => unknown): Problem[] {
  try {
    work();
    return [];
  } catch (error) {
    if (!isInputError(error)) throw error;
    return [{ path, message: `${fieldName(path)}: ${error.message}` }];
  }
}

/** Faults of the sections that an experiment and a tuned program both have. */
export function sharedProblems(file: {
  search: SearchSettings;
  tracking: { mlflow?: string };
}): Problem[] {
  const { search, tracking } = file;
  const problems = search.first.flatMap((first, i) =>
    attempt(['search', 'first', i], () => paramsOf(search.space, first)),
  );
  if (tracking.mlflow && withoutSecrets(tracking.mlflow) !== tracking.mlflow) {
    const message =
      'tracking.mlflow holds a user, password or query, which would be stored. Put that address in MLFLOW_TRACKING_URI instead.';
    problems.push({ path: ['tracking', 'mlflow'], message });
  }
  return problems;
}
