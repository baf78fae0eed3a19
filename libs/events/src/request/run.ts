// A result is known again by its record, SETTINGS-EVENT-FORMAT, which stands in its file and in the
// journal. A change to what is hashed here makes every stored batch one of "other settings".
import { VERSION } from '@ektlab/base';
import type { ListedEvent, NamedEvent } from '@ektlab/formats';
import { createDynamics, loadTheory, type Dynamics, type EvolvedEvent } from '@ektlab/simulation';
import { fingerprintOf, revisionsOf } from '@ektlab/workspace';
import { errorBarsNotice, readingNotices } from '../notices.js';
import { prepareDestination, type Destination } from './destination.js';
import { settingsOf } from './recorded-physics.js';
import type { ParsedRequest, TransportListeners } from './schema.js';

export interface RunListeners extends TransportListeners {
  /** Gets the fields of an event that runs alone, before its file is written. */
  readonly onResult?: (result: EvolvedEvent) => Promise<void>;
}

/** A request that is ready to run, with all that its events share. */
export interface TransportRun extends RunListeners {
  readonly request: ParsedRequest;
  readonly events: readonly ListedEvent[];
  /** Whether there is one event, which runs in this process. Any others run as jobs. */
  readonly isAlone: boolean;
  readonly dynamics: Dynamics;
  /** The first part of each record. */
  readonly fingerprint: string;
  readonly destination?: Destination;
}

export interface RecordedEvent {
  readonly event: NamedEvent;
  readonly record: string;
}

/** Changes whenever the results would: with the settings, a model's weights, or ektlab itself. */
function fingerprintOfDynamics({ theory, members }: Dynamics): string {
  // The solver's own η/s follows from the settings, and its last digits must have no say.
  const collisions = theory.ownEtaOverS ? [] : members.map(({ settings }) => settings);
  const bars = theory.calibration?.events;
  const identity = { settings: theory.settings, collisions, eos: theory.eosDigest, bars };
  return fingerprintOf({ VERSION, revisions: revisionsOf(['solver', 'transport']), identity });
}

/** Refuses now what no event could be run with, or could not be written later. */
export async function prepareRun(
  request: ParsedRequest,
  events: readonly ListedEvent[],
  listeners: RunListeners,
): Promise<TransportRun> {
  const theory = await loadTheory(await settingsOf(request, events, listeners));
  const dynamics = await createDynamics(theory);
  const destination = prepareDestination(request, events, listeners.onWarning);
  for (const warning of theory.warnings) listeners.onWarning?.(warning);
  const { length: members } = dynamics.members;
  if (members > 1 && request.times.length > 1) listeners.onNotice?.(errorBarsNotice(members));
  const fingerprint = fingerprintOfDynamics(dynamics);
  const isAlone = events.length === 1 && request.queue === undefined;
  return { ...listeners, request, events, isAlone, dynamics, fingerprint, destination };
}

/** The record leaves out where the event came from, so that a batch resumes after its folder has moved. */
export async function readEvent(run: TransportRun, listed: ListedEvent): Promise<RecordedEvent> {
  const { request, signal, onNotice } = run;
  const { times, step, etaStep, etaAxis, slice } = request;
  const onProgress = readingNotices(listed.name, onNotice);
  const isBox = run.dynamics.theory.settings.geometry === 'box';
  const options = { time: times[0], isBox, step, etaStep, etaAxis, slice, signal, onProgress };
  const event = await listed.read(options);
  const { name, header, lattice, energy, tensor, quarkShare } = event;
  const own = fingerprintOf({ name, header, lattice, energy, tensor, quarkShare });
  return { event, record: [run.fingerprint, own, run.destination?.format ?? 'none'].join('-') };
}

export function partsOf(record: string): { settings: string; event: string } {
  const [settings, event] = record.split('-');
  return { settings, event };
}
