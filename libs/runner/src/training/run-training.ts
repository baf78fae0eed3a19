import type { JobFile, JobResult } from '@ektlab/jobs';
import type { EpochRecord, TrialRecord } from '@ektlab/tracking';
import type { StoredFile, StoredShard } from '@ektlab/workspace';
import type { RunContext } from '../run/context.js';
import { jobFiles, toStored } from '../run/stored-files.js';
import { appendLogLine, superviseTrial, type StartedTrial } from '../trials/supervise.js';
import { trainFromCheckpoint } from './checkpoints.js';
import {
  MODEL_FILE,
  shardFiles,
  shardNames,
  type TrainInput,
  type TrainMessage,
  type TrainValue,
} from './job.js';

export interface Training extends StartedTrial {
  readonly input: Omit<TrainInput, 'train' | 'validation' | 'engine' | 'lendModel'>;
  /** Sets of shards, each on one grid. */
  readonly data: readonly (readonly StoredShard[])[];
  readonly initial?: StoredFile;
  /** Gives further figures of the trained model, by name, which may be objectives of the study. */
  measure?(model: JobFile, options: { outputFolder: string; signal: AbortSignal }): Promise<object>;
  /** Hears the share that is done, after each epoch. */
  advance(fraction: number): void;
  /** Says of each epoch, once it is recorded, whether to stop early. */
  shouldStop?(record: EpochRecord): boolean;
}

function describeEpoch(record: EpochRecord): string {
  const figures = Object.entries({
    'validation loss': record.validationLoss,
    'on training states': record.comparableTrainLoss,
    'learning rate': record.learningRate,
  }).flatMap(([label, value]) => (value === undefined ? [] : `${label} ${value.toExponential(3)}`));
  return `Epoch ${record.epoch}: ${figures.join(', ')}`;
}

function recordResult(
  run: RunContext,
  { study, trial, input }: Training,
  { value, files }: JobResult<TrainValue>,
): void {
  const { loss, stopped, ...figures } = value;
  const objectives: Record<string, number | undefined> = { loss, ...figures };
  run.store.atomically(() => {
    const inTime = run.store.finishTrial(trial, {
      state: stopped ? 'pruned' : 'complete',
      values: study.objectives.map((name) => objectives[name] ?? NaN),
      attributes: study.objectives[0] === 'loss' ? figures : objectives,
    });
    if (!inTime || !input.keep) return;
    run.store.recordArtifact({
      studyId: study.id,
      trialId: trial.id,
      name: MODEL_FILE,
      ...toStored(run, files[MODEL_FILE]),
    });
  });
}

/** Runs a started trial on a worker, and records its epochs and its end. It may fail, alone. */
export function runTraining(run: RunContext, training: Training): Promise<TrialRecord> {
  const { trial, data, initial, measure } = training;
  const files = jobFiles(run.folder, { ...shardFiles(data.flat()), ...(initial && { initial }) });
  const { engine } = run.experiment.model;
  const input = { ...training.input, ...shardNames(data), engine, lendModel: Boolean(measure) };
  const { notify: onNotice } = run;

  function onEpoch(record: EpochRecord): 'continue' | 'stop' {
    const isLive = run.store.atomically(() => {
      appendLogLine(run, trial, describeEpoch(record));
      return run.store.recordEpoch(trial, record);
    });
    training.advance(record.epoch / input.epochs);
    return isLive && !training.shouldStop?.(record) ? 'continue' : 'stop';
  }

  return superviseTrial(run, training, async ({ outputFolder, signal, onBegin }) => {
    const onMessage = (message: TrainMessage): unknown =>
      'worker' in message ? onBegin(message.worker) : onEpoch(message);
    const options = { outputFolder, signal };
    const result = await trainFromCheckpoint(
      run.executor,
      { input, files },
      { ...options, onMessage, onNotice },
    );
    const measured = await measure?.(result.files[MODEL_FILE], options);
    recordResult(run, training, { ...result, value: { ...result.value, ...measured } });
  });
}
