import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { deriveSeed } from '@ektlab/base';
import { modelConfigurationOf, type Target } from '@ektlab/surrogates';
import { ABANDONED, type StudyRecord, type TrialRecord } from '@ektlab/tracking';
import { trialFolder, type OwnFile, type StoredFile } from '@ektlab/workspace';
import type { RunContext } from '../run/context.js';
import { areIntact, toOwnFile } from '../run/stored-files.js';
import { CHECKPOINT_FILE } from './job.js';
import { runTraining, type Training } from './run-training.js';

export interface MemberTraining extends Omit<Training, 'trial'> {
  /** What tells it from the other trials of its study. */
  readonly identity: Readonly<Record<string, number>>;
  /** The trial whose parameters it has. */
  readonly source?: Pick<TrialRecord, 'params' | 'distributions'>;
}

/** How a trial of a search is trained as a member. `repeat` counts the members that it has given before. */
export function memberInput(
  search: StudyRecord,
  source: TrialRecord,
  { repeat, epochs }: { repeat: number; epochs: number },
): Training['input'] {
  const { family, seed } = Object(search.definition);
  return {
    target: search.name as Target,
    configuration: modelConfigurationOf(family, Object(source.attributes.configuration)),
    epochs,
    seed: deriveSeed(seed, 'member', search.name, source.number, repeat),
    keep: true,
  };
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
    params: source?.params ?? {},
    distributions: source?.distributions ?? {},
    attributes: { ...identity, configuration: training.input.configuration },
  });
  const ended = await runTraining(run, { ...training, trial });
  const folder = join(run.folder, trialFolder(run.experiment.name, study, trial.number));
  await rm(join(folder, CHECKPOINT_FILE), { force: true });
  const trained = modelOf(run, study, ended);
  return trained && toOwnFile(run, trained);
}
