import { existsSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { hashFile, type Executor, type JobFiles, type JobResult } from '@ektlab/jobs';
import {
  CHECKPOINT_FILE,
  trainJob,
  type TrainInput,
  type TrainMessage,
  type TrainValue,
} from './job.js';

interface Listeners {
  /** Its answer to an epoch says whether to stop. */
  onMessage(message: TrainMessage): unknown;
  onNotice(message: string): void;
}

/** Has a worker train a network. It goes on from the checkpoint in the output folder, if there is a sound one. */
export async function trainFromCheckpoint(
  executor: Executor,
  job: { readonly input: TrainInput; readonly files: JobFiles },
  options: Listeners & { readonly outputFolder: string; readonly signal: AbortSignal },
): Promise<JobResult<TrainValue>> {
  const path = join(options.outputFolder, CHECKPOINT_FILE);
  const checkpoint = existsSync(path) && {
    [CHECKPOINT_FILE]: { path, hash: await hashFile(path), isTransient: true },
  };
  const files = { ...job.files, ...checkpoint };
  try {
    return await executor.run({ kind: trainJob.name, input: job.input, files }, options);
  } catch (error) {
    const { code, message }: NodeJS.ErrnoException = Object(error);
    if (!checkpoint || code !== 'BAD_FILE' || !message.includes(CHECKPOINT_FILE)) throw error;
    options.onNotice(`${path} is damaged, so its training starts again.`);
    await rm(path);
    return trainFromCheckpoint(executor, job, options);
  }
}
