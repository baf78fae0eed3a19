// The work on one event, which is the same in this process and in a worker.
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { assertFormat, writeEvent, type EventFormat } from '@ektlab/formats';
import type { JobContext, JobHandlers } from '@ektlab/jobs';
import {
  createDynamics,
  evolveWith,
  originOf,
  type Chosen,
  type Dynamics,
  type Theory,
} from '@ektlab/simulation';
import { openKeeper, type CheckpointOptions } from './checkpoint/keeper.js';
import { handOverWarnings, jumpNotices, mismatchNotice, noticesOf } from './notices.js';
import type { FinishedEvent } from './request/outcome.js';
import type { RecordedEvent, RunListeners, TransportRun } from './request/run.js';

interface EventTask extends RecordedEvent {
  readonly workers?: number;
  readonly chosen?: Chosen;
  readonly checkpoint?: CheckpointOptions;
  /** What to write, if anything. */
  readonly output?: {
    readonly file: string;
    readonly format: EventFormat;
    readonly uncompressed?: boolean;
  };
}

export interface EventJob extends EventTask {
  readonly theory: Theory;
  /** Whether the checkpoint's path is within the job's folder, from where it is sent to the coordinator. */
  readonly isRemote?: boolean;
}

export type EventMessage =
  | { readonly fraction: number }
  | { readonly notice: string }
  | { readonly warning: string }
  /** Asks whether there is room for a checkpoint of so many bytes. */
  | { readonly offer: number }
  /** Comes with its file. */
  | { readonly checkpoint: string };

const PROGRESS_MS = 500;

/** Says how the event was read, and gives the work that is left. */
export function beginEvent(run: TransportRun, { event, record }: RecordedEvent): EventTask {
  const { dynamics, destination, onNotice, onWarning } = run;
  const { times, geometry } = dynamics.theory.settings;
  onNotice?.(originOf(event, dynamics.theory.settings));
  for (const warning of event.warnings) onWarning?.(warning);
  if (destination) assertFormat(destination.format, { times, geometry, lattice: event.lattice });
  const output = destination && {
    file: destination.fileOf(event.name),
    format: destination.format,
    uncompressed: run.request.uncompressed,
  };
  return { event, record, output };
}

/** Evolves an event, and writes its file into `folder`. The seconds leave out the writing. */
export async function performEvent(
  dynamics: Dynamics,
  { event, record, output, checkpoint, ...options }: EventTask,
  folder: string,
  { signal, onProgress, onNotice, onWarning, onResult }: RunListeners,
): Promise<{ finished: FinishedEvent; seconds: number }> {
  const { times, regulator } = dynamics.theory.settings;
  const listeners = { signal, onProgress, onWarning, ...noticesOf(event.name, times, onNotice) };
  const start = performance.now();
  const own = { name: event.name, record };
  const keeper = checkpoint && (await openKeeper(own, checkpoint, { signal, onNotice, onWarning }));
  const result = await evolveWith(dynamics, event, {
    ...options,
    ...listeners,
    ...keeper?.controls,
  }).finally(keeper?.close);
  const seconds = (performance.now() - start) / 1000;

  const { name, header, lattice, resolution, mismatch } = result;
  const { observables, errors, profiles, profileErrors, laboratory, photons, dileptons } = result;
  const isRawForMusic = output?.format === 'music' && regulator === undefined;
  const late = isRawForMusic ? handOverWarnings(result) : [];
  for (const warning of late) onWarning?.(warning);
  if (mismatch) onNotice?.(mismatchNotice(name, mismatch));
  for (const notice of jumpNotices(result, output?.format)) onNotice?.(notice);
  const warnings = [...result.warnings, ...late];
  await onResult?.(result);
  if (output) {
    const written = { ...result, warnings, request: record, uncompressed: output.uncompressed };
    await writeEvent(join(folder, output.file), written, output.format);
  }
  const series = { observables, errors, profiles, profileErrors, laboratory, photons, dileptons };
  return {
    finished: { name, header, lattice, resolution, ...series, mismatch, warnings },
    seconds,
  };
}

/** A queue's worker may share no disk with the coordinator, and may not be the one that resumes. */
function viaCoordinator(
  { path: name, every }: CheckpointOptions,
  { files, outputFolder, send }: JobContext,
): CheckpointOptions {
  return {
    path: join(outputFolder, name),
    from: files[name],
    every,
    remote: {
      hasRoom: (offer) => send({ offer } satisfies EventMessage),
      // What stays in the folder would be sent again with the result.
      send: () =>
        send({ checkpoint: name } satisfies EventMessage, [name]).finally(() =>
          rm(join(outputFolder, name)),
        ),
    },
  };
}

/** What a worker needs to serve a batch. */
export const EVENT_HANDLERS: JobHandlers = {
  async transport({ theory, isRemote, ...given }: EventJob, context) {
    const { outputFolder, send } = context;
    const { checkpoint, workers = context.cores } = given;
    const kept = checkpoint && isRemote ? viaCoordinator(checkpoint, context) : checkpoint;
    const task = { ...given, workers, checkpoint: kept };
    const sent: Promise<unknown>[] = [];
    const tell = (message: EventMessage): void => void sent.push(send(message));
    let toldAt = performance.now();
    const { finished } = await performEvent(await createDynamics(theory), task, outputFolder, {
      onNotice: (notice) => tell({ notice }),
      onWarning: (warning) => tell({ warning }),
      onProgress(fraction) {
        if (performance.now() - toldAt < PROGRESS_MS) return;
        toldAt = performance.now();
        tell({ fraction });
      },
    });
    // A message that arrived after the result would be taken for the next job's.
    await Promise.all(sent);
    return finished;
  },
};
