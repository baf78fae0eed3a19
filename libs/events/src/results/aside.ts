import { mkdtempSync, readdirSync, renameSync, rmdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';

/** A hidden folder beside the results, for the files that had to give way. It is made for the first. */
export class Aside {
  #path?: string;

  constructor(private readonly folder: string) {}

  /** Gives the file's new path. */
  take(file: string): string {
    this.#path ??= mkdtempSync(join(this.folder, '.ektlab-earlier-'));
    renameSync(join(this.folder, file), join(this.#path, file));
    return join(this.#path, file);
  }

  discard(file: string): void {
    if (this.#path) rmSync(join(this.#path, file));
  }

  /** Gives its path if it holds anything, and else removes it. */
  close(): string | undefined {
    if (!this.#path || readdirSync(this.#path).length > 0) return this.#path;
    rmdirSync(this.#path);
    return undefined;
  }
}
