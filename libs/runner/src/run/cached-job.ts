import { join } from 'node:path';
import type { JobContext } from '@ektlab/jobs';
import type { JobRecord } from '@ektlab/tracking';
import { fingerprintOf, revisionsOf, type CodePart, type StoredFile } from '@ektlab/workspace';
import type { RunContext } from './context.js';
import { areIntact, jobFiles, toStored } from './stored-files.js';

/** Work for a worker. It depends on its input and files alone, and never sees the store. */
export interface JobKind<Input = never, Value = unknown> {
  readonly name: string;
  /** The code whose correction makes its stored results wrong. */
  readonly dependsOn: readonly CodePart[];
  readonly perform: (input: Input, context: JobContext) => Promise<Value>;
}

export function jobKind<Input, Value>(
  name: string,
  dependsOn: readonly CodePart[],
  perform: JobKind<Input, Value>['perform'],
): JobKind<Input, Value> {
  return { name, dependsOn, perform };
}

export interface CachedJob<Input, Value> {
  readonly kind: JobKind<Input, Value>;
  readonly input: NoInfer<Omit<Input, 'stem'>>;
  readonly files?: Readonly<Record<string, StoredFile>>;
  /** Where in the workspace its files go. */
  readonly folder: string;
  /** Hears the share that is done, from a job that sends it. */
  readonly onProgress?: (fraction: number) => void;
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
 */
export async function runCached<Input, Value>(
  run: RunContext,
  { kind, input, files = {}, folder, onProgress }: CachedJob<Input, Value>,
): Promise<{ value: Value; files: readonly StoredFile[] }> {
  const hashes = Object.entries(files).map(([name, { hash }]) => [name, hash]);
  const revisions = revisionsOf(kind.dependsOn);
  const request = { kind: kind.name, input, hashes, folder, revisions };
  const stem = fingerprintOf(request);
  const cached = findJob(run, request, stem);
  if (cached && (await areIntact(run, Object.values(cached.files)))) {
    return { value: cached.value as Value, files: Object.values(cached.files) };
  }

  const result = await run.executor.run<Value, number>(
    { kind: kind.name, input: { ...input, stem }, files: jobFiles(run, files) },
    { outputFolder: join(run.folder, folder), signal: run.signal, onMessage: onProgress },
  );
  const made = Object.entries(result.files)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([name, file]) => [name, toStored(run, file)] as const);
  run.store.recordJob(stem, { value: result.value, files: Object.fromEntries(made) });
  return { value: result.value, files: made.map(([, file]) => file) };
}
