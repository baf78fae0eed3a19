import { join } from 'node:path';
import { packError } from '@ektlab/base';
import type { Executor, Job, JobFiles } from '../executor.js';
import { removeFolder, type Hashes } from '../files.js';
import { createFileCache, type FileCache } from './cache.js';
import { copyInChunks, readChunk } from './chunks.js';
import type { Delivery } from './delivery.js';

async function upload(delivery: Delivery, files: JobFiles): Promise<Hashes> {
  const hashes: Hashes = {};
  for (const [name, { path, hash }] of Object.entries(files)) {
    await copyInChunks(
      (offset) => readChunk(path, offset),
      (offset, bytes) => delivery.call({ type: 'write', name, offset, bytes }),
    );
    hashes[name] = hash;
  }
  return hashes;
}

/** Claims a job, runs it in a child process and hands in the outcome. It never rejects. */
export async function perform(
  delivery: Delivery,
  local: Executor,
  cache: FileCache,
  scratch: string,
): Promise<void> {
  const { log } = delivery.link;
  const folder = join(scratch, delivery.id);
  const outputFolder = join(folder, 'output');
  const ownCache = createFileCache(join(folder, 'input'), folder);
  try {
    const { files: wanted, ...job } = await delivery.call<Required<Job>>({ type: 'claim' });
    const start = performance.now();
    const files: JobFiles = {};
    for (const [name, file] of Object.entries(wanted)) {
      const fetch = file.isTransient ? ownCache : cache;
      files[name] = await fetch(file, (offset) => delivery.call({ type: 'read', name, offset }));
    }
    const { value, files: made } = await local.run(
      { ...job, files },
      {
        outputFolder,
        signal: delivery.signal,
        onMessage: async (message, sent) =>
          delivery.call({ type: 'message', message, hashes: await upload(delivery, sent) }),
      },
    );
    const hashes = await upload(delivery, made);
    log(`Finished a job (${job.kind}) in ${((performance.now() - start) / 1000).toFixed(1)} s.`);
    // A last call is answered by the ticket's withdrawal, which rejects it.
    await delivery.call({ type: 'done', value, hashes });
  } catch (error) {
    if (delivery.signal.aborted) return;
    const packed = packError(error);
    log(`A job failed: ${packed.message}`);
    await delivery.call({ type: 'failed', error: packed }).catch(() => {});
  } finally {
    await removeFolder(folder).catch(() => {});
  }
}
