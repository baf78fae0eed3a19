import { ABANDONED, type StudyRecord, type TrialRecord } from '@ektlab/tracking';
import type { OwnFile, StoredFile } from '@ektlab/workspace';
import type { RunContext } from '../run/context.js';
import { areIntact, toOwnFile } from '../run/stored-files.js';
import { runTraining, type Training } from './run-training.js';

export interface MemberTraining extends Omit<Training, 'trial' | 'shouldStop'> {
  /** What tells it from the other trials of its study. */
  readonly identity: Readonly<Record<string, number>>;
  /** The trial whose parameters it has. */
  readonly source: Pick<TrialRecord, 'params' | 'distributions'>;
  onEpoch?(epoch: number): void;
}

function modelOf(run: RunContext, study: StudyRecord, trial: TrialRecord): StoredFile | undefined {
  if (trial.state !== 'complete') return undefined;
  return run.store.artifacts(study.id).find(({ trialId }) => trialId === trial.id);
}

/** The model of one member's network, trained unless the workspace has it. Undefined if it failed. */
export async function trainMemberNetwork(
  run: RunContext,
  training: MemberTraining,
): Promise<OwnFile | undefined> {
  const { study, identity, source } = training;
  const isThisOne = ({ attributes }: TrialRecord): boolean =>
    Object.entries(identity).every(([key, value]) => attributes[key] === value);
  const earlier = run.store.trials(study.id).find(isThisOne);
  if (earlier?.state === 'failed' && earlier.error !== ABANDONED) return undefined;
  const model = earlier && modelOf(run, study, earlier);
  if (model && (await areIntact(run, [model]))) return toOwnFile(run, model);

  const trial = run.store.startTrial({
    studyId: study.id,
    number: earlier?.number ?? run.store.trials(study.id).length,
    params: source.params,
    distributions: source.distributions,
    attributes: { ...identity, configuration: training.input.configuration },
  });
  const ended = await runTraining(run, {
    ...training,
    trial,
    shouldStop({ epoch }) {
      training.onEpoch?.(epoch);
      return false;
    },
  });
  const trained = modelOf(run, study, ended);
  return trained && toOwnFile(run, trained);
}
