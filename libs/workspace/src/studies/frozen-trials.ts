import type { StoreReader } from '@ektlab/tracking';
import type { FrozenTrial } from '@ektlab/tuning';

/** A stored study's trials, for `createStudy`, which checks what it restores. */
export function frozenTrials(store: StoreReader, studyId: number): FrozenTrial[] {
  return store
    .trials(studyId)
    .map(({ id, number, state, params, distributions, values, error }) => {
      const reports = store.epochs(id).map(({ epoch, validationLoss }) => [epoch, validationLoss]);
      const intermediate = Object.fromEntries(reports);
      const trial: unknown = { number, state, params, distributions, values, intermediate, error };
      return trial as FrozenTrial;
    });
}
