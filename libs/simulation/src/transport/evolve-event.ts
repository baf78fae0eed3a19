import { describeEvent, type NamedEvent } from '@ektlab/formats';
import { inCellsOf, type Model } from '@ektlab/surrogates';
import {
  assertRegulator,
  coarseCellWarnings,
  fieldObservables,
  landauMatchField,
  planTransport,
  regulatorChange,
  shareBeyondHydro,
  squareLattice,
  transport,
  withTimelikeFlux,
  type CollisionModel,
  type InitialEvent,
  type TensorField,
  type TransportFrame,
  type TransportOptions,
  type TransportPlan,
  type TransportResult,
} from '@ektlab/transport';
import { chooseCollisions, modelsOf, settingWarnings } from './collisions.js';
import { addToMean, combineSeries } from './members.js';
import type { EvolvedEvent, EvolveEventOptions, TransportSettings } from './settings.js';

function startOf({ lattice, energy, tensor }: NamedEvent): InitialEvent {
  return tensor ? { lattice, tensor } : { lattice, energy };
}

/** What a closure brings with it, for the record of the run. */
function theoryOf(
  [first]: readonly Model[],
  { etaOverS, model = 'closure' }: TransportSettings,
): Partial<TransportSettings> {
  if (!first) return {};
  const own = inCellsOf(first.family)?.viscosity(first);
  return { model, ...first.physics, etaOverS: etaOverS ?? own };
}

function optionsOf(settings: TransportSettings, collisions: CollisionModel): TransportOptions {
  const { times, start, squeeze, geometry, periodic, fixedGrid } = settings;
  const { timeStep, azimuths, polarStep } = settings;
  const resolution = { timeStep, azimuths, polarStep };
  return { times, start, squeeze, geometry, periodic, fixedGrid, ...resolution, collisions };
}

export interface CheckedSettings {
  readonly warnings: readonly string[];
  /** Plain data that changes whenever the results would, a model's weights included. */
  readonly identity: unknown;
  readonly models: readonly Model[];
  /** The size of an event's run on so many threads. It throws if that cannot fit. */
  plan(event: NamedEvent, workers: number): Promise<TransportPlan>;
}

/** Refuses settings that no event could be run with. */
export async function checkSettings(settings: TransportSettings): Promise<CheckedSettings> {
  assertRegulator(settings.regulator);
  const models = await modelsOf(settings);
  const collisions = await chooseCollisions(settings, models);
  const options = optionsOf(settings, collisions[0]);
  await planTransport({ lattice: squareLattice(1, 1), energy: Float64Array.of(1) }, options);
  return {
    warnings: await settingWarnings(settings),
    identity: { settings, collisions: collisions.map((each) => each.settings) },
    models,
    plan: (event, workers) => planTransport(startOf(event), { ...options, workers }),
  };
}

/** With nothing to evolve, a tensor need not fit a positive distribution, and is passed on as it is. */
function asGiven(
  frame: TransportFrame,
  {
    lattice,
    given,
    length,
  }: { lattice: NamedEvent['lattice']; given: TensorField; length: number },
): TransportFrame {
  const tensor = withTimelikeFlux(given);
  const fluid = landauMatchField(tensor);
  const observables = { ...frame.observables, ...fieldObservables(lattice, tensor, fluid, length) };
  return { ...frame, tensor, fluid, observables };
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

/** Evolves one event in this process, on every core unless `workers` says otherwise. */
export async function evolveEvent(
  event: NamedEvent,
  settings: TransportSettings,
  options: EvolveEventOptions = {},
): Promise<EvolvedEvent> {
  return evolveEventWith(await modelsOf(settings), event, settings, options);
}

/** The same, with the models that `checkSettings` has loaded. */
export async function evolveEventWith(
  models: readonly Model[],
  event: NamedEvent,
  settings: TransportSettings,
  options: EvolveEventOptions,
): Promise<EvolvedEvent> {
  const { times, geometry = 'bjorken', regulator } = settings;
  const { name, lattice, tensor } = event;
  assertRegulator(regulator);
  const members = await chooseCollisions(settings, models);
  const { workers, memoryLimit, signal, onTrial } = options;
  const planned = { ...optionsOf(settings, members[0]), workers, memoryLimit, signal, onTrial };
  const plan = await planTransport(startOf(event), planned);
  const { resolution } = plan;
  options.onResolution?.(resolution, plan.lattice);
  const early = [
    ...plan.warnings,
    ...(await coarseCellWarnings(startOf(event), planned, resolution)),
  ];
  for (const warning of early) options.onWarning?.(warning);
  const evolveWith = (member: number): Promise<TransportResult> =>
    transport(startOf(event), {
      ...planned,
      collisions: members[member],
      azimuths: resolution.azimuths,
      polarStep: resolution.polarStep,
      shifts: resolution.shifts,
      onEstimate: options.onEstimate,
      onProgress: (fraction) => options.onProgress?.((member + fraction) / members.length),
      onWarning: member === 0 ? options.onWarning : undefined,
    });
  const run = await evolveWith(0);

  const length = geometry === 'box' ? 1 : times[0];
  const isConversion = tensor !== undefined && times.length === 1;
  let frames = isConversion
    ? [asGiven(run.frames[0], { lattice, given: tensor, length })]
    : run.frames;
  const series = [seriesOf(frames, regulator)];
  for (let member = 1; member < members.length && times.length > 1; member++) {
    const own = (await evolveWith(member)).frames;
    series.push(seriesOf(own, regulator));
    frames = addToMean(frames, member, own);
  }
  return {
    name,
    origin: describeEvent(event, times[0], geometry === 'box'),
    ...(event.header && { header: event.header }),
    lattice: run.lattice,
    resolution,
    times,
    settings: { ...settings, ...theoryOf(models, settings), collisions: members[0].name, geometry },
    ...combineSeries(series),
    warnings: [...event.warnings, ...early, ...run.warnings],
    mismatch: isConversion ? undefined : run.mismatch,
    frames,
  };
}
