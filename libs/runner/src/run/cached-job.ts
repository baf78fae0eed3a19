import { join } from 'node:path';
import type { JobContext } from '@ektlab/jobs';
import type { JobRecord } from '@ektlab/tracking';
import {
  EVOLUTIONS_FOLDER,
  fingerprintOf,
  revisionsOf,
  type CodePart,
  type StoredFile,
} from '@ektlab/workspace';
import type { RunContext } from './context.js';
import { areIntact, jobFiles, toStored } from './stored-files.js';

/** Work for a worker. It depends on its input and files alone, and never sees the store. */
export interface JobKind<Input = never, Value = unknown> {
  readonly name: string;
  /** The code whose correction makes its stored results wrong. */
  readonly dependsOn: readonly CodePart[];
  readonly perform: (input: Input, context: JobContext) => Promise<Value>;
  /** Where in the workspace its files are cached. */
  readonly folder: string;
}

export function jobKind<Input, Value>(
  name: string,
  dependsOn: readonly CodePart[],
  perform: JobKind<Input, Value>['perform'],
  folder = EVOLUTIONS_FOLDER,
): JobKind<Input, Value> {
  return { name, dependsOn, perform, folder };
}

/** One that is found under a former name is filed under today's too. */
function findJob(
  { store, formerNames }: RunContext,
  request: unknown,
  stem: string,
): JobRecord | undefined {
  const known = store.job(stem);
  if (known) return known;
  const [former] = formerNames(request).flatMap((name) => store.job(name) ?? []);
  if (former) store.recordJob(stem, former);
  return former;
}

/**
 * Runs a job, unless the workspace has the intact result of one with the same inputs.
 * The handler gets the hash of those inputs as `stem`, to name its files by.
 * `onProgress` hears the share that is done, from a job that sends it.
 */
export async function runCached<Input, Value>(
  run: RunContext,
  { name: kind, dependsOn, folder }: JobKind<Input, Value>,
  input: NoInfer<Omit<Input, 'stem'>>,
  files: Readonly<Record<string, StoredFile>> = {},
  onProgress?: (fraction: number) => void,
): Promise<{ value: Value; files: readonly StoredFile[] }> {
  const hashes = Object.entries(files).map(([name, { hash }]) => [name, hash]);
  const request = { kind, input, hashes, folder, revisions: revisionsOf(dependsOn) };
  const stem = fingerprintOf(request);
  const cached = findJob(run, request, stem);
  if (cached && (await areIntact(run, Object.values(cached.files)))) {
    return { value: cached.value as Value, files: Object.values(cached.files) };
  }

  const result = await run.executor.run<Value, number>(
    { kind, input: { ...input, stem }, files: jobFiles(run.folder, files) },
    { outputFolder: join(run.folder, folder), signal: run.signal, onMessage: onProgress },
  );
  const made = Object.entries(result.files)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, file]) => [name, toStored(run, file)] as const);
  run.store.recordJob(stem, { value: result.value, files: Object.fromEntries(made) });
  return { value: result.value, files: made.map(([, file]) => file) };
}
