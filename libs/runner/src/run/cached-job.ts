import { join } from 'node:path';
import type { JobRecord } from '@ektlab/tracking';
import {
  fingerprintOf,
  firstVersionFingerprints,
  revisionsOf,
  type StoredFile,
} from '@ektlab/workspace';
import type { RunContext } from './context.js';
import type { JobKind } from './job-kind.js';
import { areIntact, jobFiles, toStored } from './stored-files.js';

export interface CachedJob<Input, Value> {
  readonly kind: JobKind<Input, Value>;
  readonly input: NoInfer<Omit<Input, 'stem'>>;
  readonly files?: Readonly<Record<string, StoredFile>>;
  /** Where in the workspace its files go. */
  readonly folder: string;
  /** Hears the share that is done, from a job that sends it. */
  readonly onProgress?: (fraction: number) => void;
}

/** Finds a job under its name in version 1 of the workspace, and files it under `stem` too. */
function adoptFirstVersion(run: RunContext, request: unknown, stem: string): JobRecord | undefined {
  const [job] = firstVersionFingerprints(request, run.storedGrids).flatMap(
    (name) => run.store.job(name) ?? [],
  );
  if (job) run.store.recordJob(stem, job);
  return job;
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
  const cached = run.store.job(stem) ?? adoptFirstVersion(run, request, stem);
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
