import { existsSync } from 'node:fs';
import { readdir, rm } from 'node:fs/promises';
import { join, posix, relative, resolve, sep } from 'node:path';
import { mapValues } from '@ektlab/base';
import { hashFile, type JobFile, type JobFiles } from '@ektlab/jobs';
import { experimentFolder, type OwnFile, type StoredFile } from '@ektlab/workspace';
import type { AnyRun } from './context.js';

export function toStored(run: AnyRun, { path, hash }: JobFile): StoredFile {
  return { path: relative(run.folder, path).split(sep).join('/'), hash };
}

export function toOwnFile({ experiment }: AnyRun, { path, hash }: StoredFile): OwnFile {
  return { file: posix.relative(experimentFolder(experiment.name), path), hash };
}

export function inWorkspace({ experiment }: AnyRun, { file, hash }: OwnFile): StoredFile {
  return { path: `${experimentFolder(experiment.name)}/${file}`, hash };
}

/** Describes a file that has been written into the experiment's folder. */
export async function readOwnFile(run: AnyRun, path: string): Promise<OwnFile> {
  return toOwnFile(run, toStored(run, { path, hash: await hashFile(path) }));
}

/** Files of the workspace as a job's inputs, under the same names. */
export function jobFiles(folder: string, files: Readonly<Record<string, StoredFile>>): JobFiles {
  return mapValues(files, ({ path, hash }) => ({ path: resolve(folder, path), hash }));
}

/** In words, the first of a workspace's files that no longer has the bytes it was made with. */
export async function firstFault(
  folder: string,
  files: readonly StoredFile[],
): Promise<string | undefined> {
  for (const file of files) {
    const path = join(folder, file.path);
    if (!existsSync(path)) return `${path} is missing`;
    if ((await hashFile(path)) !== file.hash) return `${path} is damaged`;
  }
  return undefined;
}

/** The first file that is not intact is reported. */
export async function areIntact(run: AnyRun, files: readonly StoredFile[]): Promise<boolean> {
  const fault = await firstFault(run.folder, files);
  if (fault) run.notify(`${fault}, and will be made again.`);
  return !fault;
}

/** An unfinished file or copy, or a job's staging folder. */
const PARTIAL = /\.partial$|^\.ektlab-partial-/;

/** Removes what a killed run left half written. Nothing else may be writing in `folder`. */
export async function sweepPartialFiles(folder: string): Promise<void> {
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    const path = join(folder, entry.name);
    if (PARTIAL.test(entry.name)) await rm(path, { recursive: true, force: true, maxRetries: 3 });
    else if (entry.isDirectory()) await sweepPartialFiles(path);
  }
}
