import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from '@ektlab/base';

/** The result of `work`, kept in the workspace's `paper` folder by its inputs. Delete that after a change of code. */
export async function kept<T>(
  folder: string,
  label: string,
  inputs: unknown,
  work: () => Promise<T>,
): Promise<T> {
  const hash = createHash('sha256').update(JSON.stringify(inputs)).digest('hex');
  const path = join(folder, 'paper', `${hash.slice(0, 16)}.json`);
  if (!existsSync(path)) {
    console.error(`${label}…`);
    await writeAtomically(path, JSON.stringify(await work()));
  }
  return JSON.parse(readFileSync(path, 'utf8')) as T;
}
