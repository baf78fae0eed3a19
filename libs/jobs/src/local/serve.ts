import { EventEmitter, once } from 'node:events';
import { copyFile, mkdir, readdir, stat } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { makeFolder, packError, startWatchdog, surviveLostOutput } from '@ektlab/base';
import type { JobHandlers } from '../executor.js';
import { hashFile, pathInside, type Hashes } from '../files.js';
import { COORDINATOR_PID, type Assignment, type FromChild, type ToChild } from './protocol.js';

const replies = new EventEmitter().setMaxListeners(0);
let messageCount = 0;

function post(message: FromChild): void {
  // The callback swallows the error of a closed channel, after which the watchdog ends us.
  process.send?.(message, undefined, undefined, () => undefined);
}

async function hashFolder(folder: string): Promise<Hashes> {
  const hashes: Hashes = {};
  for (const name of (await readdir(folder, { recursive: true })).sort()) {
    const path = join(folder, name);
    if ((await stat(path)).isFile()) hashes[name.replaceAll(sep, '/')] = await hashFile(path);
  }
  return hashes;
}

async function runJob(handlers: JobHandlers, job: Assignment): Promise<void> {
  const { kind, input, files, cores, staging } = job;
  const outputFolder = join(staging, 'output');

  async function send<Reply>(message: unknown, names: readonly string[] = []): Promise<Reply> {
    const id = messageCount++;
    const folder = join(staging, `message-${id}`);
    const hashes: Hashes = {};
    for (const name of names) {
      // A copy, so that the handler keeps its file and may write to it again.
      const copy = pathInside(folder, name);
      makeFolder(dirname(copy));
      await copyFile(pathInside(outputFolder, name), copy);
      hashes[name] = await hashFile(copy);
    }
    post({ id, message, folder, hashes });
    return (await once(replies, String(id)))[0];
  }

  try {
    if (!Object.hasOwn(handlers, kind)) {
      const known = Object.keys(handlers).join(', ');
      throw new Error(`No handler for jobs of kind "${kind}". This worker has: ${known}.`);
    }
    await mkdir(outputFolder);
    const value = await handlers[kind](input as never, { files, outputFolder, cores, send });
    post({ value, folder: outputFolder, hashes: await hashFolder(outputFolder) });
  } catch (error) {
    post({ error: packError(error) });
  }
}

/** Makes this script a worker, which an executor starts and hands one job at a time. */
export function serveJobs(handlers: JobHandlers): void {
  if (!process.send) throw new Error('A worker script is started by an executor, not by hand.');
  const removeOnDeath = startWatchdog(Number(process.env[COORDINATOR_PID]));
  surviveLostOutput();
  // Ctrl-C reaches the whole process group. What it means is for the coordinator to say.
  process.on('SIGINT', () => undefined);
  process.on('message', (message: ToChild) => {
    if (message.type === 'reply') return void replies.emit(String(message.id), message.reply);
    removeOnDeath(message.staging);
    void runJob(handlers, message);
  });
}
