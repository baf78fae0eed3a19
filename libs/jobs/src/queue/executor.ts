import { ATTEMPTS, unpackError, WorkerCrashError } from '../errors.js';
import type { Executor, Job, JobFiles, JobResult, RunOptions } from '../executor.js';
import {
  createStaging,
  hashFile,
  pathInside,
  publish,
  removeFolder,
  type Hashes,
} from '../files.js';
import { keepingSentFiles, Runs, unlessAborted } from '../runs.js';
import { readChunk, writeChunk } from './chunks.js';
import { Dispatcher } from './dispatcher.js';
import { Link } from './link.js';
import type { QueueOptions } from '../options.js';
import type { ClaimedJob } from './protocol.js';
import type { Ticket } from './ticket.js';

type Outcome = { result: JobResult } | { lostOn: string } | 'released';

async function receive(staging: string, hashes: Hashes, folder: string): Promise<JobFiles> {
  for (const [name, hash] of Object.entries(hashes)) {
    if ((await hashFile(pathInside(staging, name))) === hash) continue;
    throw new Error(`${name} was damaged on its way from the worker to ${folder}.`);
  }
  return publish(staging, hashes, folder);
}

/** Answers the calls of whoever claims the ticket, until the attempt is over. */
async function converse(
  ticket: Ticket,
  { kind, input, files = {} }: Job,
  { outputFolder, onMessage }: RunOptions,
  signal: AbortSignal,
): Promise<Outcome> {
  let event = await unlessAborted(ticket.next(), signal);
  const staging = await createStaging(outputFolder);
  try {
    for (; ; event = await unlessAborted(ticket.next(), signal)) {
      switch (event.type) {
        case 'claim':
          ticket.answer({ kind, input, files } satisfies ClaimedJob);
          break;
        case 'read':
          ticket.answer(await readChunk(files[event.name].path, event.offset));
          break;
        case 'write':
          await writeChunk(pathInside(staging, event.name), event.offset, event.bytes);
          ticket.answer(undefined);
          break;
        case 'message': {
          const sent = await receive(staging, event.hashes, outputFolder);
          signal.throwIfAborted();
          ticket.answer(await unlessAborted(onMessage?.(event.message, sent), signal));
          break;
        }
        case 'done': {
          const made = await receive(staging, event.hashes, outputFolder);
          return { result: { value: event.value, files: made } };
        }
        case 'failed':
          throw unpackError(event.error);
        case 'release':
          return 'released';
        case 'lost':
          return { lostOn: event.host };
      }
    }
  } finally {
    await removeFolder(staging);
  }
}

export async function openQueueExecutor(options: QueueOptions): Promise<Executor> {
  const link = await Link.open('coordinators', options);
  const dispatcher = new Dispatcher(link, options.version);
  const runs = new Runs();

  async function runWithRetries(
    job: Job,
    runOptions: RunOptions,
    signal: AbortSignal,
  ): Promise<JobResult> {
    for (let losses = 0; ;) {
      const ticket = dispatcher.issue(job.kind, losses === ATTEMPTS - 1);
      const outcome = await converse(ticket, job, runOptions, signal).finally(() =>
        dispatcher.withdraw(ticket),
      );
      if (outcome === 'released') continue;
      if ('result' in outcome) return outcome.result;
      if (++losses === ATTEMPTS) throw new WorkerCrashError(job.kind, `last on ${outcome.lostOn}`);
      link.log(`A worker on ${outcome.lostOn} went silent. Its ${job.kind} job will run again.`);
    }
  }

  async function close(): Promise<void> {
    await runs.close();
    await dispatcher.close();
    await link.close();
  }

  // Workers drop the tickets of a coordinator that they cannot see, so announce it first.
  await dispatcher.heartbeat().catch(async (error: Error) => {
    await close();
    throw new Error(`Redis at ${link.address} cannot hold the queue: ${error.message}`);
  });
  void link.repeat(link.period, () => dispatcher.heartbeat());

  return {
    run: ((job: Job, runOptions: RunOptions) =>
      runs.track(runOptions.signal, (signal) =>
        runWithRetries(...keepingSentFiles(job, runOptions), signal),
      )) as Executor['run'],
    capacity: () => Math.max(1, dispatcher.slots),
    close,
  };
}
