// How a study and its trials look as MLflow runs. All of it follows from the store, timestamps too,
// so that what is sent again is the same as what was sent before.
import { createHash } from 'node:crypto';
import { costOf, hasOwnObjective } from '../store/objectives.js';
import type {
  ArtifactRecord,
  ExperimentRecord,
  Json,
  StudyRecord,
  TrialRecord,
} from '../store/records.js';
import type { StoreReader } from '../store/store-reader.js';
import { mlflowKey, type Metric, type RunData } from './batches.js';
import type { RunStatus } from './client.js';

/** Where the runs come from. */
export interface Source {
  readonly store: StoreReader;
  readonly experiment: ExperimentRecord;
  /** Whether the experiment has a coordinator. Without one, what is unfinished shows as killed. */
  readonly alive: boolean;
}

/** A file of the workspace, or a text. */
export type RunFile = Pick<ArtifactRecord, 'name' | 'hash'> & ({ path: string } | { text: string });

export interface RunContent extends RunData {
  /** Tells the run from the others of its study. */
  readonly key: string;
  readonly name: string;
  readonly status: RunStatus;
  readonly startTime: number;
  readonly endTime: number | null;
  readonly files: readonly RunFile[];
  /** True if the trial has ended after a restart, which may have replaced some of its metrics. */
  readonly rewritten: boolean;
}

export const STUDY_KEY = 'study';

const EPOCH_METRICS = [
  ['train_loss', 'trainLoss'],
  ['comparable_train_loss', 'comparableTrainLoss'],
  ['validation_loss', 'validationLoss'],
  ['learning_rate', 'learningRate'],
  ['sparsity', 'sparsity'],
] as const;

/** `value` is for the trial's result alone, so its curve has another name. */
const REPORT_METRICS = [['reported_value', 'validationLoss']] as const;

export function sha256(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex');
}

function isSection(value: Json): value is Readonly<Record<string, Json>> {
  return value !== null && typeof value === 'object' && !Array.isArray(value);
}

function asText(entries: readonly (readonly [string, Json])[]): Record<string, string> {
  return Object.fromEntries(
    entries.map(([key, value]) => [key, typeof value === 'string' ? value : JSON.stringify(value)]),
  );
}

/** Of a trial or a stage in this state. */
function statusOf(state: string | undefined, alive: boolean): RunStatus {
  if (state === 'running') return alive ? 'RUNNING' : 'KILLED';
  return state === 'failed' ? 'FAILED' : 'FINISHED';
}

function studyStatus({ store, alive }: Source, study: StudyRecord): RunStatus {
  const stage = store.stages(study.experimentId).find(({ name }) => name === study.stage);
  return study.current ? statusOf(stage?.state, alive) : 'FINISHED';
}

function studyFiles({ store, experiment }: Source, study: StudyRecord): RunFile[] {
  const files = store.artifacts(study.id).filter(({ trialId }) => trialId === null);
  const text = `${JSON.stringify(experiment.config, null, 2)}\n`;
  return study.current ? [...files, { name: 'experiment.json', text, hash: sha256(text) }] : files;
}

/** Changes whenever `studyContent` does, and costs far less. */
export function studyRevision(source: Source, study: StudyRecord): string {
  const hashes = studyFiles(source, study).map(({ name, hash }) => [name, hash]);
  const tally = source.store.tally(study.id);
  return sha256(JSON.stringify([studyStatus(source, study), study.current, tally, hashes.sort()]));
}

/** The parent run. Its metric is the best value so far, against the number of finished trials. */
export function studyContent(source: Source, study: StudyRecord): RunContent {
  const finished = source.store
    .trials(study.id)
    .filter(({ finishedAt }) => finishedAt !== null)
    .sort((a, b) => Number(a.finishedAt) - Number(b.finishedAt));
  const key = mlflowKey(`best_${study.objectives[0]}`);
  const metrics: Metric[] = [];
  let best: { number: number; value: number } | undefined;
  for (const [index, { number, state, values, finishedAt }] of finished.entries()) {
    const toBeat = best ? costOf(study, best.value) : Infinity;
    if (state === 'complete' && values && costOf(study, values[0]) < toBeat)
      best = { number, value: values[0] };
    if (best)
      metrics.push({ key, value: best.value, step: index + 1, timestamp: Number(finishedAt) });
  }

  const status = studyStatus(source, study);
  return {
    key: STUDY_KEY,
    name: `${study.stage} ${study.name}`,
    status,
    startTime: study.createdAt,
    endTime: status === 'RUNNING' ? null : (finished.at(-1)?.finishedAt ?? study.createdAt),
    params: asText(isSection(study.definition) ? Object.entries(study.definition) : []),
    tags: {
      'ektlab.current': String(study.current),
      ...(study.current && { 'ektlab.version': source.experiment.version }),
      ...(best && { 'ektlab.best_trial': String(best.number) }),
    },
    metrics,
    files: studyFiles(source, study),
    rewritten: false,
  };
}

/** The objectives and the numeric attributes, once the trial has ended. */
function finalMetrics(
  { objectives }: StudyRecord,
  { values, attributes, finishedAt }: TrialRecord,
): Metric[] {
  if (finishedAt === null) return [];
  const named = {
    ...attributes,
    ...Object.fromEntries((values ?? []).map((value, index) => [objectives[index], value])),
  };
  return Object.entries(named).flatMap(([key, value]) =>
    typeof value === 'number'
      ? [{ key: mlflowKey(key), value, step: 0, timestamp: finishedAt }]
      : [],
  );
}

/** Copies of a workspace share their studies, and may each go on to a trial of one number. */
export function trialKey({ number, startedAt }: TrialRecord): string {
  return `trial ${number} at ${startedAt}`;
}

/**
 * A child run. Its params are the sampled ones, and the entries of any attribute that has entries.
 * While it runs, its curves leave out the epochs up to `sentEpoch`.
 */
export function trialContent(
  { store, alive }: Source,
  study: StudyRecord,
  trial: TrialRecord,
  sentEpoch = -1,
): RunContent {
  const { number, state, error, startedAt } = trial;
  const settings = Object.values(trial.attributes)
    .filter(isSection)
    .flatMap((section) => Object.entries(section));
  // The store keeps no time for an epoch, and MLflow needs one.
  const curves = store.epochs(trial.id, state === 'running' ? sentEpoch : -1).flatMap((record) =>
    (hasOwnObjective(study) ? REPORT_METRICS : EPOCH_METRICS).flatMap(([key, field]) => {
      const { epoch, [field]: value } = record;
      return value === undefined ? [] : [{ key, value, step: epoch, timestamp: startedAt + epoch }];
    }),
  );
  const artifacts = state === 'running' ? [] : store.artifacts(study.id);
  return {
    key: trialKey(trial),
    name: `${study.name} ${study.stage} ${number}`,
    status: statusOf(state, alive),
    startTime: startedAt,
    endTime: trial.finishedAt,
    params: asText([...settings, ...Object.entries(trial.params)]),
    tags: {
      'ektlab.trial': String(number),
      'ektlab.state': state,
      ...(error !== null && { 'ektlab.error': error }),
    },
    metrics: [...curves, ...finalMetrics(study, trial)],
    files: artifacts.filter(({ trialId }) => trialId === trial.id),
    rewritten: trial.attempt > 1 && state !== 'running',
  };
}
