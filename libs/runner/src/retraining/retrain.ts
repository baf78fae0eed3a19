import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { InputError, makeFolder } from '@ektlab/base';
import { hashFile, mapInPool, openExecutor, type Executor, type JobFiles } from '@ektlab/jobs';
import { hasEnsemble, saveEnsemble } from '@ektlab/surrogates';
import { fingerprintOf, withOutputFolder, type Workspace } from '@ektlab/workspace';
import { JOB_WORKER } from '../package-files.js';
import { CHECKPOINT_FILE, MODEL_FILE, trainJob, type TrainMessage } from '../training/job.js';
import { blamesCheckpoint } from '../training/run-training.js';
import {
  planRetraining,
  type PlannedNetwork,
  type RetrainPlan,
  type RetrainRequest,
} from './plan.js';

export interface RetrainOptions extends RetrainRequest {
  /** A new or empty folder, unless `overwrite` is given. */
  readonly out: string;
  readonly overwrite?: boolean;
  readonly workers?: number;
  readonly queue?: string;
  readonly allowOpenQueue?: boolean;
  readonly signal: AbortSignal;
  onProgress(fraction: number): void;
  onNotice(message: string): void;
}

/** Within `out`: the checkpoints and finished networks, until all are there. */
const UNFINISHED = '.ektlab-training';

interface Trainer {
  readonly executor: Executor;
  readonly signal: AbortSignal;
  readonly shards: JobFiles;
  readonly folder: string;
}

/** A call that was stopped may have left its checkpoints, and some of the members. */
function inTheWay(folder: string, names: string[]): string[] {
  if (!names.includes(UNFINISHED)) return names;
  const wasSaving = !hasEnsemble(folder) && names.includes('member-0-elastic.model');
  return wasSaving ? [] : names.filter((name) => name === 'README.md' || name === 'ensemble.json');
}

async function intactShards(
  { folder }: Workspace,
  { name, shards }: RetrainPlan,
): Promise<JobFiles> {
  const files: JobFiles = {};
  for (const { hash, ...shard } of shards) {
    const path = join(folder, shard.path);
    if (!existsSync(path) || (await hashFile(path)) !== hash)
      throw new Error(`${path} is missing or damaged. Run "${name}" again, which remakes it.`);
    files[hash] = { path, hash };
  }
  return files;
}

/** The path of the trained network. It goes on from what an interrupted call has left. */
async function train(
  trainer: Trainer,
  network: PlannedNetwork,
  advance: (fraction: number) => void,
): Promise<string> {
  const { input } = network;
  const outputFolder = join(trainer.folder, UNFINISHED, fingerprintOf(input));
  const [model, path] = [MODEL_FILE, CHECKPOINT_FILE].map((file) => join(outputFolder, file));
  if (existsSync(model)) return model;
  const checkpoint = existsSync(path) && {
    [CHECKPOINT_FILE]: { path, hash: await hashFile(path) },
  };
  function onMessage(message: TrainMessage): 'continue' {
    if ('epoch' in message) advance(message.epoch / input.epochs);
    return 'continue';
  }
  try {
    await trainer.executor.run(
      { kind: trainJob.name, input, files: { ...trainer.shards, ...checkpoint } },
      { outputFolder, signal: trainer.signal, onMessage },
    );
    return model;
  } catch (error) {
    if (trainer.signal.aborted || !(error instanceof Error)) throw error;
    if (!checkpoint || !blamesCheckpoint(error)) {
      const subject = `Trial ${network.trial} of the ${input.target} kernel`;
      throw new Error(`${subject} failed: ${error.message}`, { cause: error });
    }
    await rm(path);
    return train(trainer, network, advance);
  }
}

async function trainInto(
  folder: string,
  plan: RetrainPlan,
  shards: JobFiles,
  options: RetrainOptions,
): Promise<void> {
  makeFolder(join(folder, UNFINISHED));
  const executor = await openExecutor(JOB_WORKER, { ...options, log: options.onNotice });
  const trainer = { executor, signal: options.signal, shards, folder };
  const paths = await mapInPool(
    trainer,
    plan.networks,
    (network, _, advance) => train(trainer, network, advance),
    options.onProgress,
  ).finally(() => executor.close());

  const pathsOf = (kernel: string): string[] =>
    paths.filter((_, index) => plan.networks[index].input.target === kernel);
  const inelastic = pathsOf('inelastic');
  await saveEnsemble(folder, {
    name: `${plan.name}, trial ${options.trials.join(', ')}`,
    members: pathsOf('elastic').map((elastic, member) => ({
      elastic,
      inelastic: inelastic[member],
    })),
  });
  await rm(join(folder, UNFINISHED), { recursive: true });
}

/**
 * Trains trials in full, as the members of an ensemble in `out`, and gives that folder. It only
 * reads the workspace, so the experiment may be running.
 */
export async function retrainTrials(
  workspace: Workspace,
  options: RetrainOptions,
): Promise<string> {
  const plan = planRetraining(workspace, options);
  const shards = await intactShards(workspace, plan);
  const { out, overwrite } = options;
  if (out === '') throw new InputError('--out is empty. Name a new folder.');
  const folder = resolve(out);
  await withOutputFolder(out, { overwrite, inTheWay: (names) => inTheWay(folder, names) }, () =>
    trainInto(folder, plan, shards, options),
  );
  return folder;
}
