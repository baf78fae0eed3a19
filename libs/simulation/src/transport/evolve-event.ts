import { describeEvent, type EventResult, type NamedEvent } from '@ektlab/formats';
import { callback, having, OPTION, parseOptions } from '@ektlab/base/parse';
import {
  coarseCellWarnings,
  fieldObservables,
  landauMatchField,
  mapTensor,
  planTransport,
  regulatorChange,
  runPlan,
  shareBeyondHydro,
  withTimelikeFlux,
  type Lattice,
  type Resolution,
  type StartMismatch,
  type TensorField,
  type TransportFrame,
  type TransportPlan,
  type TransportResult,
} from '@ektlab/transport';
import { z } from 'zod';
import { createDynamics, loadTheory, recordedSettings, type Dynamics } from './dynamics.js';
import { addToMean, combineSeries } from './members.js';
import { renameOptions, withOptionNames } from './option.js';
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

/** An event's fields and observables at each time. */
export interface EvolvedEvent extends EventResult {
  readonly resolution: Resolution;
  /** For an event that was given as a whole tensor, what the start could not match of it. */
  readonly mismatch?: StartMismatch;
}

/** The size of an event's run. It throws if that cannot fit. */
export function planEvent(
  { theory: { settings }, members }: Dynamics,
  { lattice, energy, tensor, quarkShare }: NamedEvent,
  options: EvolveEventOptions,
): Promise<TransportPlan> {
  const event = { lattice, quarkShare, ...(tensor ? { tensor } : { energy }) };
  return planTransport(event, { ...settings, ...options, collisions: members[0] });
}

/** With nothing to evolve, a tensor need not fit a positive distribution, and is passed on as it is. */
function asGiven({ frames: [frame], plan }: TransportResult, given: TensorField): TransportFrame {
  const tensor = withTimelikeFlux(given);
  const fluid = landauMatchField(tensor);
  const length = plan.period.geometry === 'box' ? 1 : frame.time;
  const own = fieldObservables(plan.lattice, tensor, fluid, length);
  return { ...frame, tensor, fluid, observables: { ...frame.observables, ...own } };
}

function seriesOf(
  frames: readonly TransportFrame[],
  regulator?: number,
): EvolvedEvent['observables'] {
  const rows = frames.map((frame): Record<string, number> => ({
    ...frame.observables,
    beyondHydro: shareBeyondHydro(frame),
    ...(regulator !== undefined && { regulatorChange: regulatorChange(frame, regulator) }),
  }));
  return Object.fromEntries(
    Object.keys(rows[0]).map((name) => [name, rows.map((row) => row[name])]),
  );
}

/** What `evolveEvent` does, for options that have been parsed. */
export async function evolveWith(
  dynamics: Dynamics,
  event: NamedEvent,
  { chosen, ...options }: EvolveEventOptions & { readonly chosen?: Chosen },
): Promise<EvolvedEvent> {
  const { members } = dynamics;
  const { times, geometry, regulator } = dynamics.theory.settings;
  const { name, header, tensor } = event;
  const { onResolution, onProgress, onWarning, onEstimate, signal } = options;
  const plan = await planEvent(dynamics, event, { ...options, ...chosen?.resolution });
  const { resolution } = plan;
  onResolution?.(resolution, plan.lattice);
  const early = [
    ...new Set([...(chosen?.warnings ?? []), ...plan.warnings]),
    ...(await coarseCellWarnings(plan)),
  ];
  for (const warning of early) onWarning?.(warning);
  const runMember = (member: number): Promise<TransportResult> =>
    runPlan(plan, {
      collisions: members[member],
      signal,
      onEstimate,
      onProgress: (fraction) => onProgress?.((member + fraction) / members.length),
    });
  const run = await runMember(0);
  for (const warning of run.warnings) onWarning?.(warning);

  const isConversion = tensor !== undefined && times.length === 1;
  let frames = isConversion ? [asGiven(run, tensor)] : run.frames;
  const series = [seriesOf(frames, regulator)];
  for (let member = 1; member < members.length && times.length > 1; member++) {
    const own = (await runMember(member)).frames;
    series.push(seriesOf(own, regulator));
    frames = addToMean(frames, member, own);
  }
  return {
    name,
    origin: describeEvent(event, times[0], geometry === 'box'),
    ...(header && { header }),
    lattice: run.lattice,
    resolution,
    times,
    settings: recordedSettings(dynamics),
    ...combineSeries(series),
    warnings: [...event.warnings, ...early, ...run.warnings],
    mismatch: isConversion ? undefined : run.mismatch,
    frames,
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
