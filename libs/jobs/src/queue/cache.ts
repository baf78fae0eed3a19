import { existsSync } from 'node:fs';
import { extname } from 'node:path';
import type { JobFile } from '../executor.js';
import { hashFile, pathInside, publish } from '../files.js';
import { copyInChunks, writeChunk } from './chunks.js';

type Read = (offset: number) => Promise<Uint8Array>;

/** A worker's copies of input files, named by their hashes. */
export class FileCache {
  /** The latest request for each file, which the next waits for. */
  private readonly requests = new Map<string, Promise<unknown>>();
  private readonly verified = new Set<string>();

  /** `staging` is this process's own, on the same disk as `folder`, which others may share. */
  constructor(
    private readonly folder: string,
    private readonly staging: string,
  ) {}

  /** The local copy of a coordinator's file, fetched with `read` unless a sound one is here. */
  get(file: JobFile, read: Read): Promise<JobFile> {
    const name = file.hash + extname(file.path);
    const fetch = (): Promise<JobFile> => this.fetch(name, file, read);
    const request = (this.requests.get(name) ?? Promise.resolve()).then(fetch, fetch);
    this.requests.set(name, request);
    return request;
  }

  private async fetch(name: string, { path: origin, hash }: JobFile, read: Read): Promise<JobFile> {
    const path = pathInside(this.folder, name);
    const isSound =
      existsSync(path) && (this.verified.has(name) || (await hashFile(path)) === hash);
    if (!isSound) {
      const partial = pathInside(this.staging, name);
      await copyInChunks(read, (offset, bytes) => writeChunk(partial, offset, bytes));
      if ((await hashFile(partial)) !== hash) {
        throw new Error(`${origin} has changed or been damaged since its hash was taken.`);
      }
      await publish(this.staging, { [name]: hash }, this.folder);
    }
    this.verified.add(name);
    return { path, hash };
  }
}
