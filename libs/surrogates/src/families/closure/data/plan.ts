import { deriveSeed, InputError } from '@ektlab/base';
import type { DataDomain, Split } from '@ektlab/datasets';
import { range } from 'd3-array';
import { EVENT_FIELDS } from '../../../family/own-data.js';
import type { OwnData, OwnDataConfig, OwnShardPlan, OwnStart } from '../../../family/own-data.js';
import { atDrawnCoupling, couplingNodes } from './couplings.js';
import { drawStart, type Drawing } from './draw.js';
import { diluteCells, eventCells, heldOutEvent, type EventPlan } from './events.js';
import { modelGridOf, solveEvolution, type SolvedEvolution, type Solving } from './evolutions.js';
import { measureLinearRates, type LinearRatesPlan } from './linear-rates.js';
import { previewSample, writeCells, type Shard } from './shard.js';

type ShardSpec =
  | { readonly theory: LinearRatesPlan }
  | { readonly event: EventPlan }
  | { readonly dilute: EventPlan }
  | { readonly whole: EventPlan }
  | { readonly drawing: Drawing; readonly solving: Solving; readonly indices: readonly number[] };

const DEFAULTS = {
  snapshots: 10,
  events: 2 ** 17,
  evolutionEvents: 2 ** 13,
  evolutionTolerance: 3e-3,
};
const EVOLUTIONS_PER_SHARD = 6;
/** For every so many whole events, one more has its cells held out. The stride picks different kinds. */
const HELD_OUT_CELLS = { every: 3, stride: 13 };

function solvingOf(data: OwnDataConfig, { physics, seed }: DataDomain): Solving {
  const events = data.evolutionEvents ?? DEFAULTS.evolutionEvents;
  const tolerance = data.evolutionTolerance ?? DEFAULTS.evolutionTolerance;
  return { physics, seed, events, tolerance };
}

/** One of a series of the data's events. */
export function eventPlanOf(
  data: OwnDataConfig,
  domain: DataDomain,
  series: string,
  index: number,
): EventPlan {
  const { physics } = atDrawnCoupling(domain, `${series} events`, index);
  return {
    physics,
    nf: domain.grid.nf,
    events: solvingOf(data, domain).events,
    seed: domain.seed,
    index,
  };
}

function assertHeeded(data: OwnDataConfig, { grid }: DataDomain): void {
  const [, polar = 1, azimuths = 1] = grid.shape;
  if (polar < 9 || (azimuths > 1 && azimuths < 9)) {
    throw new InputError(
      `The grid ${grid.shape.join('x')} has too few angles for the closure family. Use one such as 32x61x12.`,
    );
  }
  const { evolutionEvents: events = DEFAULTS.evolutionEvents } = data;
  const asked = EVENT_FIELDS.find((field) => data[field]);
  if (asked && (events < 256 || events > 2 ** 21)) {
    throw new InputError(
      `data.evolutionEvents is ${events}, but data.${asked} needs from 256 to ${2 ** 21}. Give a number in that range.`,
    );
  }
  const idle = (['families', 'labelGrid'] as const).find((field) => data[field] !== undefined);
  if (idle) {
    throw new InputError(
      `The closure family draws and labels its own states. Leave out data.${idle}, and name further states under refine.`,
    );
  }
}

function plan(data: OwnDataConfig, domain: DataDomain): OwnShardPlan<ShardSpec>[] {
  assertHeeded(data, domain);
  const { seed } = domain;
  const { nf } = domain.grid;
  const { snapshots = DEFAULTS.snapshots, events = DEFAULTS.events, transportEvents = 0 } = data;
  const solving = solvingOf(data, domain);

  const countOf = (share: number): number =>
    Math.max(Math.round((share * data.samples) / snapshots), 1);
  function evolutions(purpose: Drawing['purpose'], count: number): OwnShardPlan<ShardSpec>[] {
    const split = purpose === 'use' ? 'validation' : 'train';
    const drawing: Drawing = { domain, snapshots, purpose };
    return range(0, count, EVOLUTIONS_PER_SHARD).map((first) => {
      const indices = range(first, Math.min(first + EVOLUTIONS_PER_SHARD, count));
      return { name: 'evolutions', split, settings: { drawing, solving, indices } };
    });
  }

  return [
    ...couplingNodes(domain).map((lambda) => {
      const theory = { physics: { ...domain.physics, lambda }, nf, events, seed };
      return { name: 'linear-rates', split: 'train', settings: { theory } } as const;
    }),
    ...range(data.validationEvents ?? 0).map((index) => {
      const whole = eventPlanOf(data, domain, 'validation', index);
      return { name: 'whole-events', split: 'validation', settings: { whole } } as const;
    }),
    ...range(transportEvents).map((index) => {
      const event = eventPlanOf(data, domain, 'train', index);
      return { name: 'events', split: 'train', settings: { event } } as const;
    }),
    ...range(data.diluteEvents ?? 0).map((index) => {
      const dilute = eventPlanOf(data, domain, 'dilute', index);
      return { name: 'dilute-events', split: 'train', settings: { dilute } } as const;
    }),
    ...range(Math.floor((data.validationEvents ?? 0) / HELD_OUT_CELLS.every)).map((index) => {
      const event = eventPlanOf(data, domain, 'validation', HELD_OUT_CELLS.stride * index);
      return { name: 'events', split: 'validation', settings: { event } } as const;
    }),
    ...evolutions('data', countOf(1 - data.validationShare)),
    ...evolutions('use', countOf(data.validationShare)),
  ];
}

/** Each start is at the λ of its domain. */
async function solveAll(
  starts: readonly (readonly [OwnStart, DataDomain])[],
  solving: Solving,
): Promise<Shard> {
  const evolutions: SolvedEvolution[] = [];
  for (const [start, { physics }] of starts) {
    const seed = deriveSeed(solving.seed, 'solver', start.name);
    evolutions.push(await solveEvolution(start, { ...solving, physics, seed }));
  }
  return { evolutions };
}

async function shardOf(settings: ShardSpec, split: Split): Promise<Shard> {
  if ('event' in settings) return { cells: await eventCells(settings.event, split) };
  if ('dilute' in settings) return { cells: await diluteCells(settings.dilute) };
  if ('whole' in settings) return { events: [await heldOutEvent(settings.whole)] };
  if ('drawing' in settings) {
    const { drawing, indices, solving } = settings;
    const starts = indices.map((index) => {
      const domain = atDrawnCoupling(drawing.domain, drawing.purpose, index);
      return [drawStart({ ...drawing, domain }, index), domain] as const;
    });
    return solveAll(starts, solving);
  }
  const { physics, nf } = settings.theory;
  const linear = await measureLinearRates(settings.theory);
  return { theory: { physics, linear, grid: modelGridOf(nf) } };
}

export const closureData: Omit<OwnData, 'train'> = {
  defaults: DEFAULTS,
  plan,
  generate: async ({ settings, split }, path) =>
    writeCells(path, await shardOf(settings as ShardSpec, split)),
  preview: previewSample,
  drawStart: ({ snapshots = DEFAULTS.snapshots }, domain, index) =>
    drawStart({ domain, snapshots, purpose: 'use' }, index),
  label: async (starts, data, domain, path) =>
    writeCells(
      path,
      await solveAll(
        starts.map((start) => [start, domain]),
        solvingOf(data, domain),
      ),
    ),
};
