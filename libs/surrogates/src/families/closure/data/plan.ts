import { deriveSeed, InputError } from '@ektlab/base';
import type { DataDomain, Split } from '@ektlab/datasets';
import { range } from 'd3-array';
import type { OwnData, OwnDataConfig, OwnShardPlan, OwnStart } from '../../../family/own-data.js';
import { drawStart, type Drawing } from './draw.js';
import { solveEvent, type EventPlan } from './events.js';
import { MODEL_GRID, solveEvolution, type SolvedEvolution, type Solving } from './evolutions.js';
import { measureLinearRates, type LinearRatesPlan } from './linear-rates.js';
import { previewCell, writeCells, type ClosureData } from './shard.js';

type ShardSpec =
  | { readonly theory: LinearRatesPlan }
  | { readonly event: EventPlan }
  | { readonly drawing: Drawing; readonly solving: Solving; readonly indices: readonly number[] };

const DEFAULTS = {
  snapshots: 10,
  events: 2 ** 17,
  evolutionEvents: 2 ** 13,
  evolutionTolerance: 3e-3,
};
const EVOLUTIONS_PER_SHARD = 6;

function solvingOf(data: OwnDataConfig, { physics, seed }: DataDomain): Solving {
  const events = data.evolutionEvents ?? DEFAULTS.evolutionEvents;
  const tolerance = data.evolutionTolerance ?? DEFAULTS.evolutionTolerance;
  return { physics, seed, events, tolerance };
}

function assertHeeded(data: OwnDataConfig, { grid }: DataDomain): void {
  const [, polar = 1, azimuths = 1] = grid.shape;
  if (polar < 9 || (azimuths > 1 && azimuths < 9)) {
    throw new InputError(
      `The grid ${grid.shape.join('x')} has too few angles for the closure family. Use one such as 32x61x12.`,
    );
  }
  const { transportEvents, evolutionEvents: events = DEFAULTS.evolutionEvents } = data;
  if (transportEvents && (events < 256 || events > 2 ** 21)) {
    throw new InputError(
      `data.evolutionEvents is ${events}, but data.transportEvents needs from 256 to ${2 ** 21}. Give a number in that range.`,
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
  const { physics, seed } = domain;
  const { snapshots = DEFAULTS.snapshots, events = DEFAULTS.events, transportEvents = 0 } = data;
  const solving = solvingOf(data, domain);

  function evolutions(split: Split, share: number): OwnShardPlan<ShardSpec>[] {
    const count = Math.max(Math.round((share * data.samples) / snapshots), 1);
    const drawing: Drawing = { domain, snapshots, purpose: split === 'train' ? 'data' : 'use' };
    return range(0, count, EVOLUTIONS_PER_SHARD).map((first) => {
      const indices = range(first, Math.min(first + EVOLUTIONS_PER_SHARD, count));
      return { name: 'evolutions', split, settings: { drawing, solving, indices } };
    });
  }

  return [
    { name: 'linear-rates', split: 'train', settings: { theory: { physics, events, seed } } },
    ...range(transportEvents).map((index) => {
      const event = { physics, events: solving.events, seed, index };
      return { name: 'events', split: 'train', settings: { event } } as const;
    }),
    ...evolutions('train', 1 - data.validationShare),
    ...evolutions('validation', data.validationShare),
  ];
}

async function solveAll(starts: readonly OwnStart[], solving: Solving): Promise<ClosureData> {
  const evolutions: SolvedEvolution[] = [];
  for (const start of starts) {
    const seed = deriveSeed(solving.seed, 'solver', start.name);
    evolutions.push(await solveEvolution(start, { ...solving, seed }));
  }
  return { evolutions, cells: [] };
}

async function dataOf(settings: ShardSpec): Promise<ClosureData> {
  if ('event' in settings) return { evolutions: [], cells: await solveEvent(settings.event) };
  if ('drawing' in settings) {
    const starts = settings.indices.map((index) => drawStart(settings.drawing, index));
    return solveAll(starts, settings.solving);
  }
  const { physics } = settings.theory;
  const linear = await measureLinearRates(settings.theory);
  return { theory: { physics, linear, grid: MODEL_GRID }, evolutions: [], cells: [] };
}

export const closureData: Omit<OwnData, 'train'> = {
  defaults: DEFAULTS,
  plan,
  generate: async ({ settings }, path) => writeCells(path, await dataOf(settings as ShardSpec)),
  preview: previewCell,
  drawStart: ({ snapshots = DEFAULTS.snapshots }, domain, index) =>
    drawStart({ domain, snapshots, purpose: 'use' }, index),
  label: async (starts, data, domain, path) =>
    writeCells(path, await solveAll(starts, solvingOf(data, domain))),
};
