import { existsSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { packageFile, usableCores } from '@ektlab/base';
import type { ListedEvent } from '@ektlab/formats';
import { hashFile, jobsThatFit, mapInPool, openExecutor, type JobFiles } from '@ektlab/jobs';
import { hasRoom, withCheckpoint, type CheckpointPlace } from './checkpoint/folder.js';
import { beginEvent, type EventJob, type EventMessage } from './job.js';
import { createSizer } from './job-size.js';
import type { FinishedEvent } from './request/outcome.js';
import type { RecordedEvent, TransportRun } from './request/run.js';
import type { Done, Settle } from './results/results.js';

const WORKER = packageFile('dist/node/lib/events.worker.js');

type Advance = (fraction: number) => void;

/** A local job writes its checkpoint in place. One on a queue sends it, to the folder of the results. */
async function checkpointOf(
  { request: { queue, checkpointEvery: every }, destination }: TransportRun,
  { folder, name }: CheckpointPlace,
): Promise<Pick<EventJob, 'checkpoint' | 'isRemote'> & { files?: JobFiles }> {
  const path = join(folder, name);
  if (queue === undefined) return { checkpoint: { path, every } };
  if (!destination) return {};
  const hash = await hashFile(path).catch(() => undefined);
  const files = hash ? { [name]: { path, hash, isTransient: true } } : {};
  return { checkpoint: { path: name, every }, isRemote: true, files };
}

/** Runs events as jobs. One that fails does not stop the others, and none is run twice. */
export async function runBatch(run: TransportRun, settle: Settle): Promise<Done> {
  const { request, events, dynamics, destination, onNotice, onWarning } = run;
  const { signal = new AbortController().signal } = run;
  const start = performance.now();
  const isHere = request.queue === undefined;
  // Those of this machine that the events share. A queue's workers share out their own.
  const cores = isHere ? (request.workers ?? usableCores()) : 1;
  const executor = await openExecutor(WORKER, {
    ...request,
    workers: Math.min(cores, events.length),
    log: (line) => onNotice?.(line),
  });
  // How many events fit in memory side by side, by the latest. They go one by one until that is known.
  let places = cores === 1 ? Infinity : 1;
  const capacity = (): number => Math.min(executor.capacity(), places);
  const sizeOf = createSizer(run);
  let settled = 0;

  async function runJob(read: RecordedEvent, advance: Advance): Promise<FinishedEvent> {
    const task = beginEvent(run, read);
    const { bytes, chosen } = isHere && cores === 1 ? {} : await sizeOf(read.event);
    if (isHere && bytes) places = jobsThatFit(bytes);
    advance(0);
    // Whole events share the cores best. Cores that are left over become threads.
    const workers = isHere ? Math.max(1, Math.floor(cores / capacity())) : undefined;
    const outputFolder = destination?.folder ?? tmpdir();
    function onMessage(message: EventMessage): Promise<boolean> | undefined {
      if ('offer' in message) return hasRoom(outputFolder, message.offer);
      if ('fraction' in message) advance(message.fraction);
      else if ('notice' in message) onNotice?.(message.notice);
      else if ('warning' in message) onWarning?.(`${read.event.name}: ${message.warning}`);
      return undefined;
    }
    return withCheckpoint(run, read, async (place) => {
      const { files, ...kept } = await checkpointOf(run, place);
      const input: EventJob = { ...task, ...kept, theory: dynamics.theory, workers, chosen };
      const job = { kind: 'transport', input, files, bytes };
      const options = { outputFolder, signal, onMessage };
      return (await executor.run<FinishedEvent, EventMessage>(job, options)).value;
    });
  }

  async function outcomeOf(listed: ListedEvent, advance: Advance): Promise<Done['events'][number]> {
    const { name } = listed;
    const tell = (news: string): void =>
      onNotice?.(`[${++settled}/${events.length}] ${name} ${news}`);
    try {
      let job: Promise<FinishedEvent> | undefined;
      const event = await settle(listed, (read) => (job = runJob(read, advance)));
      if (!job) for (const warning of event.warnings) onWarning?.(`${name}: ${warning}`);
      tell(job ? 'done.' : 'reused from an earlier run.');
      return event;
    } catch (thrown) {
      signal.throwIfAborted();
      const error = thrown instanceof Error ? thrown : new Error(String(thrown));
      const file = destination && join(destination.folder, destination.fileOf(name));
      if (file && existsSync(file)) onWarning?.(`${file} is left from an earlier run.`);
      tell(`failed: ${error.message}`);
      return { name, error };
    }
  }

  const outcomes = await mapInPool(
    { signal, executor: { capacity } },
    events,
    (listed, _, advance) => outcomeOf(listed, advance),
    run.onProgress,
  ).finally(() => executor.close());
  if (outcomes.length === 1 && 'error' in outcomes[0]) throw outcomes[0].error;
  return { seconds: (performance.now() - start) / 1000, events: outcomes };
}
