import { costOf, type StudyRecord } from '@ektlab/tracking';
import { currentStates, type CurrentState } from '../liveness.js';
import { searchTrialOf, type SearchTrial } from '../search-trial.js';
import type { Workspace } from '../workspace.js';
import { frontOf } from './front.js';

export interface Standing {
  readonly trial: Omit<SearchTrial, 'state'> & { readonly state: CurrentState };
  /** Its first objective, turned so that lower is better. Null without a result. */
  readonly cost: number | null;
  readonly isBest: boolean;
  /** Only a study of several objectives has a front. */
  readonly isOnFront: boolean;
}

/** A study's trials by number, each with where it stands among the complete ones. */
export function standingsOf(workspace: Workspace, study: StudyRecord): Standing[] {
  const { store } = workspace;
  const stateOf = currentStates(workspace, study.experimentId);
  const records = store.trials(study.id);
  const front = study.objectives.length > 1 ? frontOf(study, records) : [];
  const { bestLoss } = store.tally(study.id);
  const best = records.find(
    ({ state, values }) => state === 'complete' && values?.[0] === bestLoss,
  );
  return records.map((record) => ({
    trial: { ...searchTrialOf(study, record), state: stateOf(record) },
    cost: record.values && costOf(study, record.values[0]),
    isBest: record === best,
    isOnFront: front.includes(record.number),
  }));
}
