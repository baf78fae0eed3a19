import { existsSync, realpathSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { isFile, placesOf } from './atomic-write.js';
import { InputError } from './input-error.js';

/** Refuses a path that `writeAtomically` would fail on, so that no long work is lost to it. */
export function assertWritable(path: string): void {
  if (path === '') throw new InputError('--out is empty. Give the name of a file.');
  try {
    const probe = placesOf(path).partial;
    writeFileSync(probe, '');
    rmSync(probe);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    const cause = code === 'ENOENT' ? 'its folder does not exist' : code;
    throw new InputError(`${path} cannot be written (${cause}). Choose a place you can write to.`);
  }
  if (!existsSync(path) || isFile(path)) return;
  const kind = statSync(path).isDirectory() ? 'a folder' : 'not a regular file';
  throw new InputError(`${path} is ${kind}. Give the name of a file.`);
}

/** Tells whether a path leads to one of these files, under whatever name. */
export function namesOneOf(files: readonly string[]): (path: string) => boolean {
  const real = new Set(files.filter(isFile).map((path) => realpathSync(path)));
  return (path) => isFile(path) && real.has(realpathSync(path));
}

/** Refuses outputs that would replace an input, even with --overwrite. */
export function assertSparesInputs(outputs: readonly string[], inputs: readonly string[]): void {
  const lost = outputs.find(namesOneOf(inputs));
  if (lost) throw new InputError(`${lost} is the input, and would be lost. Write to another file.`);
}
