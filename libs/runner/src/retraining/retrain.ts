import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { InputError, makeFolder } from '@ektlab/base';
import { mapInPool, openExecutor, type JobFiles } from '@ektlab/jobs';
import { hasEnsemble, saveEnsemble } from '@ektlab/surrogates';
import { fingerprintOf, withOutputFolder, type Workspace } from '@ektlab/workspace';
import { JOB_WORKER } from '../package-files.js';
import { pairByRank } from '../run/members.js';
import { firstFault, jobFiles } from '../run/stored-files.js';
import { trainFromCheckpoint } from '../training/checkpoints.js';
import { MODEL_FILE, shardFiles, type TrainMessage } from '../training/job.js';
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

/** A call that was stopped may have left its checkpoints, and some of the members. */
function inTheWay(folder: string, names: string[]): string[] {
  if (!names.includes(UNFINISHED)) return names;
  const wasSaving = !hasEnsemble(folder) && names.includes('member-0-elastic.model');
  return wasSaving ? [] : names.filter((name) => name === 'README.md' || name === 'ensemble.json');
}

async function trainInto(
  folder: string,
  plan: RetrainPlan,
  files: JobFiles,
  options: RetrainOptions,
): Promise<void> {
  const { signal, onNotice } = options;
  makeFolder(join(folder, UNFINISHED));
  const executor = await openExecutor(JOB_WORKER, { ...options, log: onNotice });

  /** The path of the trained network. It goes on from what an interrupted call has left. */
  async function train(
    { trial, input }: PlannedNetwork,
    _: number,
    advance: (fraction: number) => void,
  ): Promise<string> {
    const outputFolder = join(folder, UNFINISHED, fingerprintOf(input));
    const model = join(outputFolder, MODEL_FILE);
    if (existsSync(model)) return model;
    function onMessage(message: TrainMessage): 'continue' {
      if ('epoch' in message) advance(message.epoch / input.epochs);
      return 'continue';
    }
    try {
      const listening = { outputFolder, signal, onMessage, onNotice };
      await trainFromCheckpoint(executor, { input, files }, listening);
      return model;
    } catch (error) {
      if (signal.aborted || !(error instanceof Error)) throw error;
      throw new Error(`Trial ${trial} of the ${input.target} kernel failed: ${error.message}`, {
        cause: error,
      });
    }
  }

  const training = mapInPool({ executor, signal }, plan.networks, train, options.onProgress);
  const paths = await training.finally(() => executor.close());
  const count = options.trials.length;
  const members = pairByRank([paths.slice(0, count), paths.slice(count)]);
  await saveEnsemble(folder, { name: `${plan.name}, trial ${options.trials.join(', ')}`, members });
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
  const fault = await firstFault(workspace.folder, plan.shards);
  if (fault) throw new Error(`${fault}. Run "${plan.name}" again, which remakes it.`);
  const shards = jobFiles(workspace.folder, shardFiles(plan.shards));
  const { out, overwrite } = options;
  if (out === '') throw new InputError('--out is empty. Name a new folder.');
  const folder = resolve(out);
  await withOutputFolder(out, { overwrite, inTheWay: (names) => inTheWay(folder, names) }, () =>
    trainInto(folder, plan, shards, options),
  );
  return folder;
}
