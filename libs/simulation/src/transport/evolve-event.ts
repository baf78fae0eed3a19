import type { EventResult, NamedEvent } from '@ektlab/formats';
import { callback, having, OPTION, parseOptions } from '@ektlab/base/parse';
import {
  coarseCellWarnings,
  mapTensor,
  planTransport,
  runPlan,
  withTensor,
  withTimelikeFlux,
  type Lattice,
  type PausedRun,
  type Resolution,
  type RunNotes,
  type SavedRun,
  type StartMismatch,
  type TransportFrame,
  type TransportPlan,
  type TransportResult,
} from '@ektlab/transport';
import { z } from 'zod';
import { createDynamics, loadTheory, recordedSettings, type Dynamics } from './dynamics.js';
import { originOf, scaledEvent } from './given-event.js';
import { beyondTableWarnings } from './hand-over.js';
import { combineSeries, withMember, type Members } from './members.js';
import { renameOptions, withOptionNames } from './option.js';
import { assertProbesInRange, probeObserverOf } from './probes.js';
import { seriesOf } from './series.js';
import { settingsSchema, type TransportSettings } from './settings.js';

const optionsSchema = z
  .strictObject({
    /** Threads; every core unless given. */
    workers: OPTION.workers,
    /** In bytes. A run that needs more is refused. The machine's memory unless given. */
    memoryLimit: z.number(),
    signal: OPTION.signal,
    onProgress: callback<(fraction: number) => void>(),
    /** Hears what each trial before the run is about to test, such as `48 azimuths`. */
    onTrial: callback<(subject: string) => void>(),
    /** Hears the resolution and the lattice, before the run starts. */
    onResolution: callback<(resolution: Resolution, lattice: Lattice) => void>(),
    /** Hears, before a run with slow collisions starts, about how many seconds it will take. */
    onEstimate: callback<(seconds: number) => void>(),
    /** Hears each warning as it arises. The result lists them too. */
    onWarning: callback<(message: string) => void>(),
  })
  .partial();

/** A program may have put plain arrays in an event. */
function withTypedFields({ energy, tensor, quarkShare, ...event }: NamedEvent): NamedEvent {
  const typed = (values: Float64Array): Float64Array =>
    Array.isArray(values) ? Float64Array.from(values) : values;
  return {
    ...event,
    energy: typed(energy),
    tensor: tensor && mapTensor(tensor, typed),
    quarkShare: quarkShare && typed(quarkShare),
  };
}

const eventSchema = z.object({
  event: having<NamedEvent>(
    'lattice',
    'an event, as formulaEvent or the `read` of a listed event gives',
  ).transform(withTypedFields),
});

/** How an event is run and watched. None of it changes the result. */
export type EvolveEventOptions = Readonly<z.infer<typeof optionsSchema>>;

/** What an earlier plan of the same event found, so that its trials need not run again. */
export type Chosen = Pick<TransportPlan, 'resolution' | 'warnings'>;

/** All of an evolution's state but its rays. Plain data. */
export interface EventNotes {
  /** With all the warnings that came before the run. */
  readonly chosen: Chosen;
  /** With error bars, those that have finished. */
  readonly members?: Members;
  readonly run: RunNotes;
}

/** How an evolution hands out its state between steps, and takes it back. */
export interface Resumable {
  readonly onPause?: (run: PausedRun<EventNotes>) => Promise<void>;
  readonly resume?: SavedRun<EventNotes>;
}

/** An event's fields and observables at each time. */
export interface EvolvedEvent extends EventResult {
  readonly resolution: Resolution;
  /** For an event that was given as a whole tensor, what the start could not match of it. */
  readonly mismatch?: StartMismatch;
}

/** The size of an event's run. It throws if that cannot fit. */
export function planEvent(
  { theory: { settings }, members }: Dynamics,
  given: NamedEvent,
  options: EvolveEventOptions,
): Promise<TransportPlan> {
  const scaled = scaledEvent(given, settings);
  assertProbesInRange(scaled, settings, members[0]);
  const { lattice, energy, tensor, quarkShare } = scaled;
  const event = { lattice, quarkShare, ...(tensor ? { tensor } : { energy }) };
  // With several members there are their mean, a member's own frames, and the mean's new fluid.
  const frameSets = members.length > 1 ? 2.6 : 1;
  return planTransport(event, { ...settings, ...options, frameSets, collisions: members[0] });
}

/** With nothing to evolve, a tensor need not fit a positive distribution, and is passed on as it is. */
function asGiven({ frames, plan }: TransportResult): readonly TransportFrame[] {
  const { given } = plan;
  if (frames.length > 1 || !('tensor' in given)) return frames;
  return [withTensor(plan, frames[0], withTimelikeFlux(given.tensor))];
}

/** What `evolveEvent` does, for options that have been parsed. */
export async function evolveWith(
  dynamics: Dynamics,
  event: NamedEvent,
  { resume, onPause, ...options }: EvolveEventOptions & Resumable & { readonly chosen?: Chosen },
): Promise<EvolvedEvent> {
  const { settings, handOver } = dynamics.theory;
  const { times } = settings;
  const handing = { settings: recordedSettings(dynamics), ...(handOver && { handOver }) };
  const { name, header } = event;
  const { onResolution, onProgress, onWarning, onEstimate, signal } = options;
  const known = resume?.notes.chosen ?? options.chosen;
  const plan = await planEvent(dynamics, event, { ...options, ...known?.resolution });
  const { resolution, lattice } = plan;
  onResolution?.(resolution, lattice);
  const early = resume?.notes.chosen.warnings ?? [
    ...new Set([...(known?.warnings ?? []), ...plan.warnings]),
    ...(await coarseCellWarnings(plan)),
  ];
  const chosen = { resolution, warnings: early };
  let members = resume?.notes.members;
  for (const warning of [...early, ...(members?.warnings ?? [])]) onWarning?.(warning);

  const count = times.length === 1 ? 1 : dynamics.members.length;
  let saved = resume && { notes: resume.notes.run, read: resume.read };
  while (!members || members.series.length < count) {
    const member = members?.series.length ?? 0;
    const probes = probeObserverOf(event, plan, settings);
    const run = await runPlan(plan, {
      observers: probes && [probes],
      collisions: dynamics.members[member],
      signal,
      onEstimate,
      onProgress: (fraction) => onProgress?.((member + fraction) / count),
      resume: saved,
      onPause:
        onPause &&
        (({ notes, arrays }) => onPause({ notes: { chosen, members, run: notes }, arrays })),
    });
    saved = undefined;
    if (!members) for (const warning of run.warnings) onWarning?.(warning);
    const frames = asGiven(run);
    const own = frames === run.frames ? run : { frames, warnings: run.warnings };
    const spectra = probes?.spectra(frames[frames.length - 1].planes);
    members = withMember(members, own, { ...seriesOf(lattice, frames, handing), ...spectra });
  }
  const late = beyondTableWarnings({ ...handing, frames: members.frames });
  for (const warning of late) onWarning?.(warning);
  return {
    name,
    origin: originOf(event, settings),
    ...(header && { header }),
    lattice,
    resolution,
    times,
    ...handing,
    ...combineSeries(members.series, dynamics.theory.calibration),
    warnings: [...event.warnings, ...early, ...members.warnings, ...late],
    mismatch: members.mismatch,
    frames: members.frames,
  };
}

/** Evolves one event in this process, on every core unless `workers` says otherwise. */
export async function evolveEvent(
  event: NamedEvent,
  settings: TransportSettings,
  options: EvolveEventOptions = {},
): Promise<EvolvedEvent> {
  const given = parseOptions('evolveEvent', eventSchema, { event }).event;
  const parsed = parseOptions('evolveEvent', optionsSchema, options);
  try {
    const theory = await loadTheory(
      parseOptions('evolveEvent', settingsSchema, settings, optionsSchema),
    );
    const early = theory.warnings.map((warning) => withOptionNames(warning, settingsSchema));
    for (const warning of early) parsed.onWarning?.(warning);
    const result = await evolveWith(await createDynamics(theory), given, parsed);
    return { ...result, warnings: [...early, ...result.warnings] };
  } catch (error) {
    throw renameOptions(error as Error, settingsSchema);
  }
}
