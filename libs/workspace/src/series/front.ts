import { isMaximised, type StudyRecord, type TrialRecord } from '@ektlab/tracking';
import { paretoFront, type FrozenTrial } from '@ektlab/tuning';

/**
 * The numbers of the complete trials that no other beats in every objective, from the best in the
 * first on. A study of one objective has the number of weights for its second.
 */
export function frontOf(study: StudyRecord, trials: readonly TrialRecord[]): number[] {
  const points = trials.map(({ number, state, values, attributes }): FrozenTrial => {
    const sized = values?.length === 1 ? [...values, Number(attributes.weights)] : values;
    const undrawn = { params: {}, distributions: {}, intermediate: {} };
    return { number, state, values: sized && [...sized], ...undrawn };
  });
  const directions = Array.from({ length: Math.max(study.objectives.length, 2) }, (_, index) =>
    isMaximised(study, index) ? ('maximize' as const) : ('minimize' as const),
  );
  return paretoFront(points, directions).map(({ number }) => number);
}
