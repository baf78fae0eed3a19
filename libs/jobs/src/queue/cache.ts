import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import type { JobFile } from '../executor.js';
import { hashFile, pathInside, publish } from '../files.js';
import { copyInChunks, writeChunk } from './chunks.js';

type Read = (offset: number) => Promise<Uint8Array>;

/** Gives the local copy of a coordinator's file, fetched with `read` unless a sound one is here. */
export type FileCache = (file: JobFile, read: Read) => Promise<JobFile>;

/** Copies are named by their hashes. Others may share `folder`, but not `staging`, on the same disk. */
export function createFileCache(folder: string, staging: string): FileCache {
  /** The latest request for each file, which the next waits for. */
  const requests = new Map<string, Promise<JobFile>>();
  return ({ path: origin, hash }, read) => {
    const name = hash + extname(origin);
    const [path, partial] = [folder, staging].map((each) => pathInside(each, name));

    async function fetch(verified?: JobFile): Promise<JobFile> {
      if (existsSync(path) && (verified || (await hashFile(path)) === hash)) return { path, hash };
      await copyInChunks(read, (offset, bytes) => writeChunk(partial, offset, bytes));
      if ((await hashFile(partial)) !== hash) {
        throw new Error(`${origin} has changed or been damaged since its hash was taken.`);
      }
      return (await publish(staging, { [name]: hash }, folder))[name];
    }

    const request = requests.get(name)?.then(fetch, () => fetch()) ?? fetch();
    requests.set(name, request);
    return request;
  };
}
