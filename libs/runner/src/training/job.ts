import { existsSync } from 'node:fs';
import { copyFile, rm, stat } from 'node:fs/promises';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { openShards, type OpenShards } from '@ektlab/datasets';
import { gridFromNodes } from '@ektlab/grids';
import type { JobContext } from '@ektlab/jobs';
import { inferenceSeconds, type EngineName, type EpochRecord } from '@ektlab/networks';
import {
  familyNamed,
  loadModel,
  saveModel,
  trainModel,
  type ModelConfiguration,
  type ModelOptions,
  type Target,
} from '@ektlab/surrogates';
import type { StoredShard } from '@ektlab/workspace';
import { jobKind } from '../run/cached-job.js';

export const MODEL_FILE = 'network.model';
export const CHECKPOINT_FILE = 'training.checkpoint';

export interface TrainInput {
  readonly target: Target;
  readonly configuration: ModelConfiguration;
  readonly epochs: number;
  readonly seed: number;
  readonly engine?: EngineName;
  /** Sets of shards, each on one grid, by their names among the job's files. */
  readonly train: readonly (readonly string[])[];
  readonly validation: readonly (readonly string[])[];
  /** Whether to write the model, and checkpoints on the way. A search needs the loss alone. */
  readonly keep: boolean;
  /** Writes the model even without `keep`, to be measured further. */
  readonly lendModel?: boolean;
  readonly timeInference?: boolean;
}

export function shardFiles(shards: readonly StoredShard[]): Record<string, StoredShard> {
  return Object.fromEntries(shards.map((shard) => [shard.hash, shard]));
}

/** Sets of shards as `TrainInput` names them, among those of `shardFiles`. */
export function shardNames(
  data: readonly (readonly StoredShard[])[],
): Pick<TrainInput, 'train' | 'validation'> {
  const namesOf = (split: StoredShard['split']): string[][] =>
    data
      .map((shards) => shards.filter((shard) => shard.split === split).map(({ hash }) => hash))
      .filter((names) => names.length > 0);
  return { train: namesOf('train'), validation: namesOf('validation') };
}

/** A training first says where it has begun, and then sends each epoch. */
export type TrainMessage = { readonly worker: string } | EpochRecord;

export interface TrainValue {
  readonly loss: number;
  readonly bestEpoch: number;
  readonly epochs: number;
  readonly weights: number;
  readonly inferenceSeconds?: number;
  readonly stopped: boolean;
  readonly seconds: number;
}

/** Gives a function that names the checkpoint whenever training has written a new one. */
function watchCheckpoint(path: string): () => Promise<string[]> {
  let sent = 0;
  return async () => {
    const written = existsSync(path) ? (await stat(path)).mtimeMs : 0;
    if (written === sent) return [];
    sent = written;
    return [CHECKPOINT_FILE];
  };
}

/**
 * Trains one network, and sends each epoch's record; the reply says whether to go on.
 * Beside the shards, the files may hold a checkpoint to resume and an `initial` model.
 */
async function train(
  input: TrainInput,
  { files, outputFolder, send }: JobContext,
): Promise<TrainValue> {
  await send({ worker: `${hostname()}, process ${process.pid}` } satisfies TrainMessage);
  const began = performance.now();
  const { family, ...hyperparameters } = input.configuration;
  const checkpoint = join(outputFolder, CHECKPOINT_FILE);
  if (files[CHECKPOINT_FILE]) await copyFile(files[CHECKPOINT_FILE], checkpoint);
  const newCheckpoint = watchCheckpoint(checkpoint);

  const paths = (sets: TrainInput['train']): string[] => sets.flat().map((name) => files[name]);
  const opened: OpenShards[] = [];
  async function open(sets: TrainInput['train']): Promise<OpenShards[]> {
    const first = opened.length;
    for (const names of sets) opened.push(await openShards(paths([names])));
    return opened.slice(first);
  }

  try {
    const { ownData } = familyNamed(family);
    const options = {
      family,
      hyperparameters,
      target: input.target,
      epochs: input.epochs,
      seed: input.seed,
      engine: input.engine,
      initial: files.initial ? await loadModel(files.initial) : undefined,
      checkpoint: input.keep ? { path: checkpoint } : undefined,
      onEpoch: async (record: EpochRecord) => send(record, await newCheckpoint()),
    } satisfies Partial<ModelOptions>;
    const trained = await (ownData
      ? ownData.train({
          ...options,
          train: paths(input.train),
          validation: paths(input.validation),
        })
      : trainModel({
          ...options,
          train: await open(input.train),
          validation: await open(input.validation),
        }));
    await rm(checkpoint, { force: true });
    if (input.keep || input.lendModel)
      await saveModel(join(outputFolder, MODEL_FILE), trained.model);
    const rowsPerState = familyNamed(family).rowsPerState(gridFromNodes(trained.model.grid));
    return {
      loss: trained.validationLoss,
      bestEpoch: trained.bestEpoch,
      epochs: trained.records.length,
      weights: trained.weightCount,
      inferenceSeconds: input.timeInference
        ? await inferenceSeconds(trained.model.network, rowsPerState, input.engine)
        : undefined,
      stopped: trained.stopped,
      seconds: (performance.now() - began) / 1000,
    };
  } finally {
    for (const shards of opened) shards.close();
  }
}

export const trainJob = jobKind('train', [], train);
