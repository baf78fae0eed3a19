import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll } from 'vitest';
import { readStateFile } from '../read-state-file.js';

/** A folder that lasts for one test file, and a way to read any content as a state file. */
export function scratchFiles() {
  const folder = mkdtempSync(join(tmpdir(), 'ektlab states '));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  const path = (name: string) => join(folder, name);
  const read = (content: string | Uint8Array, options?: Parameters<typeof readStateFile>[1]) => {
    writeFileSync(path('state.txt'), content);
    return readStateFile(path('state.txt'), options);
  };
  return { folder, path, read };
}
