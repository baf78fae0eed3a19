import { join } from 'node:path';
import { writeEvent, type EventFormat, type NamedEvent } from '@ektlab/formats';
import type { JobHandlers } from '@ektlab/jobs';
import {
  evolveEventWith,
  type CheckedSettings,
  type EvolveEventOptions,
  type TransportSettings,
} from '@ektlab/simulation';
import { handOverWarnings, noticesOf } from './notices.js';
import type { FinishedEvent, TransportListeners } from './request.js';

export interface EventTask {
  readonly event: NamedEvent;
  readonly settings: TransportSettings;
  readonly models: CheckedSettings['models'];
  readonly workers?: number;
  /** What to write, if anything. */
  readonly output?: {
    readonly file: string;
    readonly format: EventFormat;
    readonly request: string;
  };
}

export type EventMessage =
  { readonly fraction: number } | { readonly notice: string } | { readonly warning: string };

const PROGRESS_MS = 500;

/** Evolves an event, and writes its file into `folder`. The seconds leave out the writing. */
export async function performEvent(
  task: EventTask,
  folder: string,
  { onNotice, ...options }: EvolveEventOptions & Pick<TransportListeners, 'onNotice'>,
): Promise<{ finished: FinishedEvent; seconds: number }> {
  const { event, settings, models, workers, output } = task;
  const start = performance.now();
  const result = await evolveEventWith(models, event, settings, {
    ...options,
    ...noticesOf(event.name, settings, onNotice),
    workers,
  });
  const seconds = (performance.now() - start) / 1000;

  const { name, header, resolution, observables, errors, mismatch } = result;
  const isRawForMusic = output?.format === 'music' && settings.regulator === undefined;
  const late = isRawForMusic ? handOverWarnings(settings.times, observables.beyondHydro) : [];
  for (const warning of late) options.onWarning?.(warning);
  const warnings = [...result.warnings, ...late];
  if (output) {
    const { file, format, request } = output;
    await writeEvent(join(folder, file), { ...result, warnings, request }, format);
  }
  return {
    finished: { name, header, resolution, observables, errors, mismatch, warnings },
    seconds,
  };
}

export const EVENT_HANDLERS: JobHandlers = {
  async transport(task: EventTask, { outputFolder, send }) {
    const sent: Promise<unknown>[] = [];
    const tell = (message: EventMessage): void => void sent.push(send(message));
    let toldAt = performance.now();
    const { finished } = await performEvent(task, outputFolder, {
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
