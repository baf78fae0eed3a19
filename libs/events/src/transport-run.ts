import { describeEvent, type ListedEvent, type NamedEvent } from '@ektlab/formats';
import type { CheckedSettings, TransportSettings } from '@ektlab/simulation';
import type { Destination } from './destination.js';
import type { EventTask } from './job.js';
import { requestOf } from './request-record.js';
import type { FinishedEvent, TransportListeners, TransportRequest } from './request.js';

/** A request that has been checked, with all that its events share. */
export interface TransportRun extends TransportListeners {
  readonly request: TransportRequest;
  readonly settings: TransportSettings;
  readonly checked: CheckedSettings;
  readonly destination?: Destination;
}

export function readEvent({ request }: TransportRun, listed: ListedEvent): Promise<NamedEvent> {
  return listed.read({ time: request.times[0], step: request.step });
}

/** Says how an event was read. */
export function announce({ settings, onNotice, onWarning }: TransportRun, event: NamedEvent): void {
  onNotice?.(describeEvent(event, settings.times[0], settings.geometry === 'box'));
  for (const warning of event.warnings) onWarning?.(warning);
}

export function taskOf(run: TransportRun, event: NamedEvent, workers?: number): EventTask {
  const { settings, destination } = run;
  const output = destination && {
    file: destination.fileOf(event.name),
    format: destination.format,
    request: requestOf(run, event),
  };
  return { event, settings, models: run.checked.models, workers, output };
}

export function reportMismatch(
  { onNotice }: TransportRun,
  { name, mismatch }: FinishedEvent,
): void {
  if (!mismatch) return;
  const [energy, momentum, stress] = [mismatch.energy, mismatch.momentum, mismatch.stress].map(
    (share) => `${Number((100 * share).toFixed(4))}%`,
  );
  onNotice?.(
    `${name}: the start differs from the file's tensor by ${energy} of the energy in T^ττ, ` +
      `${momentum} in T^τi and ${stress} in the stresses.`,
  );
}
