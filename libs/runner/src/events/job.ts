import { join } from 'node:path';
import {
  evolveEventWith,
  type CheckedSettings,
  type EvolveEventOptions,
  type TransportSettings,
} from '@ektlab/simulation';
import { HYDRO_LIMIT, writeEvent, type EventFormat, type NamedEvent } from '@ektlab/transport';
import type { JobKind } from '../run/job-kind.js';
import type { FinishedEvent } from './request.js';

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
  { readonly fraction: number } | { readonly seconds: number } | { readonly warning: string };

/** Below this share, the cells beyond hydrodynamics are the event's dilute rim. */
const NOTABLE_SHARE = 0.01;
const PROGRESS_MS = 500;

function handOverWarnings({ settings, output }: EventTask, share = 0): string[] {
  if (output?.format !== 'music' || settings.regulator !== undefined || share < NOTABLE_SHARE)
    return [];
  return [
    `${Number((100 * share).toPrecision(3))}% of the energy is in cells where hydrodynamics does not ` +
      `yet apply, and MUSIC may abort there. Hand over later, or add --regulator ${HYDRO_LIMIT}.`,
  ];
}

/** Evolves an event, and writes its file into `folder`. The seconds leave out the writing. */
export async function performEvent(
  task: EventTask,
  folder: string,
  options: EvolveEventOptions,
): Promise<{ finished: FinishedEvent; seconds: number }> {
  const { event, settings, models, workers, output } = task;
  const start = performance.now();
  const result = await evolveEventWith(models, event, settings, { ...options, workers });
  const seconds = (performance.now() - start) / 1000;

  const { name, observables, errors, mismatch } = result;
  const late = handOverWarnings(task, observables.beyondHydro.at(-1));
  for (const warning of late) options.onWarning?.(warning);
  const warnings = [...result.warnings, ...late];
  if (output) {
    const { file, format, request } = output;
    await writeEvent(join(folder, file), { ...result, warnings, request }, format);
  }
  return { finished: { name, observables, errors, mismatch, warnings }, seconds };
}

export const transportJob: JobKind<EventTask, FinishedEvent> = {
  name: 'transport',
  dependsOn: ['solver'],
  async perform(task, { outputFolder, send }) {
    const sent: Promise<unknown>[] = [];
    const tell = (message: EventMessage): void => void sent.push(send(message));
    let toldAt = performance.now();
    const { finished } = await performEvent(task, outputFolder, {
      onEstimate: (seconds) => tell({ seconds }),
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
