import { executorOver, type AttemptOptions, type Ending } from '../attempts.js';
import type { Executor, Job, JobFiles } from '../executor.js';
import {
  createStaging,
  hashFile,
  pathInside,
  publish,
  removeFolder,
  type Hashes,
} from '../files.js';
import type { QueueOptions } from '../options.js';
import { unlessAborted } from '../unless-aborted.js';
import { readChunk, writeChunk } from './chunks.js';
import { Dispatcher } from './dispatcher.js';
import { Link } from './link.js';
import type { Ticket } from './ticket.js';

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
  { kind, input, files = {}, bytes }: Job,
  { outputFolder, onMessage, signal }: AttemptOptions,
): Promise<Ending | 'released'> {
  let news = await unlessAborted(ticket.next(), signal);
  const staging = await createStaging(outputFolder);
  try {
    for (; ; news = await unlessAborted(ticket.next(), signal)) {
      switch (news.type) {
        case 'claim':
          ticket.answer({ kind, input, files, bytes });
          break;
        case 'read':
          ticket.answer(await readChunk(files[news.name].path, news.offset));
          break;
        case 'write':
          await writeChunk(pathInside(staging, news.name), news.offset, news.bytes);
          ticket.answer(undefined);
          break;
        case 'message': {
          const sent = await receive(staging, news.hashes, outputFolder);
          signal.throwIfAborted();
          ticket.answer(await unlessAborted(onMessage?.(news.message, sent), signal));
          break;
        }
        case 'done': {
          const made = await receive(staging, news.hashes, outputFolder);
          return { result: { value: news.value, files: made } };
        }
        case 'failed':
          return { error: news.error };
        case 'release':
          return 'released';
        case 'lost':
          return { crash: news.host };
      }
    }
  } finally {
    await removeFolder(staging);
  }
}

export async function openQueueExecutor(queue: QueueOptions): Promise<Executor> {
  const link = await Link.open('coordinators', queue);
  const dispatcher = new Dispatcher(link, queue.version);

  async function attempt(job: Job, options: AttemptOptions): Promise<Ending> {
    const ticket = dispatcher.issue(job.kind, options.isLast);
    const ending = await converse(ticket, job, options).finally(() => dispatcher.withdraw(ticket));
    if (ending === 'released') return attempt(job, options);
    if (!('crash' in ending)) return ending;
    if (!options.isLast)
      link.log(`A worker on ${ending.crash} went silent. Its ${job.kind} job will run again.`);
    return { crash: `last on ${ending.crash}` };
  }

  async function close(): Promise<void> {
    await dispatcher.close();
    await link.close();
  }

  // Workers drop the tickets of a coordinator that they cannot see, so announce it first.
  await dispatcher.heartbeat().catch(async (error: Error) => {
    await close();
    throw new Error(`Redis at ${link.address} cannot hold the queue: ${error.message}`);
  });
  void link.repeat(link.period, () => dispatcher.heartbeat());

  return executorOver({ attempt, capacity: () => Math.max(1, dispatcher.slots), close });
}
