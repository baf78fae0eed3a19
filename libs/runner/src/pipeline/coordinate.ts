import { join, resolve } from 'node:path';
import { VERSION } from '@ektlab/base';
import { callback, knownAs, OPTION } from '@ektlab/base/parse';
import { openExecutor } from '@ektlab/jobs';
import type { ExperimentRecord, MlflowFeed } from '@ektlab/tracking';
import {
  assertSameKind,
  experimentFolder,
  HEARTBEAT_MS,
  lockExperiment,
  openStore,
  type StageName,
} from '@ektlab/workspace';
import { z } from 'zod';
import { rewrittenNameNotice } from '../migration/names.js';
import { JOB_WORKER } from '../package-files.js';
import type { RunContext, RunEvent } from '../run/context.js';
import { sweepPartialFiles } from '../run/stored-files.js';
import { startMlflowFeed } from './mlflow-feed.js';

export const coordinationOptions = z.strictObject({
  /** The workspace's folder, which is made if need be. */
  workspace: z.string(),
  /** Local worker processes; by default one for each core. */
  workers: OPTION.workers.optional(),
  /** A Redis URL, to send the work to `ektlab worker` processes instead. */
  queue: z.string().optional(),
  /** Accepts a Redis beyond loopback that needs no password, where anyone can forge results. */
  allowOpenQueue: z.boolean().optional(),
  /** The script of the local workers, for a run with a family that they must register too. */
  jobWorker: z.instanceof(URL, { error: 'Give the URL of a script' }).optional(),
  /** Stops the run at once. The same call resumes it. */
  signal: OPTION.signal.optional(),
  onEvent: knownAs(callback<(event: RunEvent) => void>(), 'onProgress').optional(),
});

/** Does `work` as an experiment's one coordinator: with its lock, its workers and its MLflow feed. */
export async function coordinate<Settings extends { readonly name: string }, Result>(
  experiment: Settings,
  stages: readonly StageName[],
  options: z.output<typeof coordinationOptions>,
  work: (run: RunContext<Settings>, last?: ExperimentRecord) => Promise<Result>,
): Promise<Result> {
  const folder = resolve(options.workspace);
  const emit = options.onEvent ?? ((): void => undefined);
  const notify = (message: string): void => emit({ kind: 'notice', message });
  const ended = new AbortController();
  const signal = AbortSignal.any([ended.signal, ...(options.signal ? [options.signal] : [])]);
  const cleanUps: (() => unknown)[] = [];
  let feed: MlflowFeed | undefined;

  try {
    const store = openStore(folder);
    cleanUps.push(() => store.close());
    const lock = lockExperiment(folder, experiment.name);
    cleanUps.push(() => lock.release());
    const last = store.experiment(experiment.name);
    assertSameKind(last, experiment);
    await sweepPartialFiles(join(folder, experimentFolder(experiment.name)));
    cleanUps.push(() => feed?.finish(options.signal));
    const executor = await openExecutor(options.jobWorker ?? JOB_WORKER, {
      ...options,
      log: notify,
    });
    cleanUps.push(() => executor.close());

    const message = rewrittenNameNotice(experiment.name, (name) => !!store.experiment(name));
    if (message) notify(message);
    const record = store.beginRun(
      { name: experiment.name, config: experiment, version: VERSION },
      stages,
    );
    const beat = (time: number | null): void => {
      try {
        store.setHeartbeat(record.id, time);
      } catch (error) {
        ended.abort(error);
      }
    };
    const heart = setInterval(() => beat(Date.now()), HEARTBEAT_MS);
    cleanUps.push(
      () => clearInterval(heart),
      () => beat(null),
    );

    const run = {
      experiment,
      experimentId: record.id,
      folder,
      store,
      executor,
      signal,
      formerNames: () => [],
      emit,
      notify,
    };
    feed = startMlflowFeed(run, record);
    return await work(run, last);
  } finally {
    ended.abort();
    for (const cleanUp of cleanUps.reverse()) await cleanUp();
  }
}
