import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { megabytes } from '@ektlab/base';
import type { MlflowClient, RemoteRun } from './client.js';
import { MlflowFault, TOO_LARGE } from './fault.js';
import { sha256, type RunFile } from './run-content.js';

/** A fault of single files, which holds up no other file and no other run. */
export class FileFault extends MlflowFault {}

/** A proxy may hang up on a body that is too large, without its 413 being heard. */
const HUNG_UP = ['EPIPE', 'ECONNRESET'];
const MOST_NAMED = 3;

function sizeOf({ length }: Buffer): string {
  return length < 1e6 ? `${Math.ceil(length / 1e3)} kB` : megabytes(length);
}

/** One fault for several: the first in full, and the names of the rest. */
function joinFaults(faults: ReadonlyMap<string, FileFault>): FileFault | undefined {
  const [first] = faults.values();
  const [, ...others] = faults.keys();
  if (others.length === 0) return first;
  const more = others.length > MOST_NAMED ? ` and ${others.length - MOST_NAMED} more` : '';
  const names = others.slice(0, MOST_NAMED).join(', ');
  return new FileFault(`${first.message}; also waiting: ${names}${more}`, first.kind);
}

/** Sends the files of runs, from the workspace in `folder`. */
export class Uploads {
  /** The files that the server found too large, which are not offered to it again. */
  readonly #tooLarge = new Map<string, FileFault>();

  constructor(
    private readonly client: MlflowClient,
    private readonly folder: string,
  ) {}

  /** Sends every file that can go, and gives the fault of those that cannot. */
  async send(
    run: RemoteRun,
    files: readonly RunFile[],
    onSent: (file: RunFile) => void,
  ): Promise<FileFault | undefined> {
    const faults = new Map<string, FileFault>();
    for (const file of files) {
      const fault = await this.#upload(run, file);
      if (fault) faults.set(file.name, fault);
      else onSent(file);
    }
    return joinFaults(faults);
  }

  async #upload(run: RemoteRun, file: RunFile): Promise<FileFault | undefined> {
    const key = `${file.hash} ${file.name}`;
    if (this.#tooLarge.has(key)) return this.#tooLarge.get(key);
    const bytes = await this.#read(file);
    if (bytes instanceof FileFault) return bytes;
    try {
      await this.client.upload(run, file.name, bytes);
      return undefined;
    } catch (error) {
      if (!(error instanceof MlflowFault)) throw error;
      if (error.kind !== 'refused' && !HUNG_UP.includes(error.code ?? '')) throw error;
      const message = `the artifact ${file.name} (${sizeOf(bytes)}) was not taken: ${error.message}`;
      const fault = new FileFault(message, error.kind);
      if (error.code === TOO_LARGE) this.#tooLarge.set(key, fault);
      return fault;
    }
  }

  /** The file's bytes, if it is still the one that the store recorded. */
  async #read(file: RunFile): Promise<Buffer | FileFault> {
    if ('text' in file) return Buffer.from(file.text);
    const bytes = await readFile(join(this.folder, file.path)).catch(() => undefined);
    if (bytes && sha256(bytes) === file.hash) return bytes;
    return new FileFault(
      `the workspace's ${file.path} is missing or has changed; run the experiment to remake it`,
      'refused',
    );
  }
}
