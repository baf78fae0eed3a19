// The rule for every command that writes: what is there is replaced only with --overwrite, or by
// the very request that made it.
import { lstatSync, readdirSync } from 'node:fs';
import { assertWritable, InputError, makeFolder } from '@ektlab/base';
import { LOCK_ENDING, withFileLock, withFolderLock } from './lock.js';
import { recordOf } from './record.js';

interface Claim {
  readonly overwrite?: boolean;
  /** The fingerprint that the new file will record, if its format has room for one. */
  readonly request?: string;
  /** The option that names the file, if not --out. */
  readonly option?: string;
}

/** Whether anything has this name, be it a link that leads nowhere. */
export function isTaken(path: string): boolean {
  return lstatSync(path, { throwIfNoEntry: false }) !== undefined;
}

/** Refuses if writing this file would lose one. */
export async function assertReplaceable(
  path: string,
  { overwrite, request, option = '--out' }: Claim,
): Promise<void> {
  if (overwrite || !isTaken(path)) return;
  const recorded = (await recordOf(path)).request;
  if (recorded !== undefined && recorded === request) return;
  const fault = recorded === undefined ? 'exists already' : 'holds the result of another request';
  throw new InputError(
    `${path} ${fault}. Choose another file with ${option}, or replace it with --overwrite.`,
  );
}

/** Does the `work` that ends in writing this file. It refuses first if a file would be lost. */
export async function withOutputFile<T>(
  path: string,
  claim: Claim,
  work: () => Promise<T>,
): Promise<T> {
  assertWritable(path);
  return withFileLock(path, async () => {
    await assertReplaceable(path, claim);
    return work();
  });
}

export function makeOutputFolder(folder: string): void {
  try {
    makeFolder(folder);
  } catch (cause) {
    const { code } = cause as NodeJS.ErrnoException;
    throw new InputError(`Cannot make the folder ${folder} (${code}). Choose another.`, { cause });
  }
}

/** The same for a folder, which is made if need be. `inTheWay` picks from the names that it holds. */
export async function withOutputFolder<T>(
  folder: string,
  { overwrite, inTheWay }: { readonly overwrite?: boolean; inTheWay(names: string[]): string[] },
  work: () => Promise<T>,
): Promise<T> {
  makeOutputFolder(folder);
  return withFolderLock(folder, () => {
    const names = readdirSync(folder).filter((name) => name !== LOCK_ENDING);
    const [first] = overwrite ? [] : inTheWay(names.sort());
    if (first === undefined) return work();
    throw new InputError(
      `${folder} has a ${first} already. Choose a new folder with --out, or add --overwrite.`,
    );
  });
}
