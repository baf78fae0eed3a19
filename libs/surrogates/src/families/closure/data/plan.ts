import { deriveSeed, InputError } from '@ektlab/base';
import type { DataDomain, Split } from '@ektlab/datasets';
import type { OwnData, OwnDataConfig, OwnShardPlan } from '../../../family/own-data.js';
import { drawStart, type Drawing } from './draw.js';
import { solveEvent, type EventPlan } from './events.js';
import { solveEvolution, type SolvedEvolution, type Solving } from './evolutions.js';
import { measureLinearRates, type LinearRatesPlan } from './linear-rates.js';
import { MODEL_GRID } from './model-grid.js';
import { previewCell } from './preview.js';
import { writeCells, type ClosureData } from './shard.js';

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
  const { evolutionEvents: events = DEFAULTS.evolutionEvents } = data;
  return {
    physics,
    seed,
    events,
    tolerance: data.evolutionTolerance ?? DEFAULTS.evolutionTolerance,
  };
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

function plan(data: OwnDataConfig, domain: DataDomain): OwnShardPlan[] {
  assertHeeded(data, domain);
  const { physics, seed } = domain;
  const { snapshots = DEFAULTS.snapshots, events = DEFAULTS.events, transportEvents = 0 } = data;
  const solving = solvingOf(data, domain);
  const shard = (name: string, split: Split, settings: ShardSpec): OwnShardPlan => ({
    name,
    split,
    settings,
  });

  function evolutions(split: Split, share: number): OwnShardPlan[] {
    const count = Math.max(Math.round((share * data.samples) / snapshots), 1);
    const drawing: Drawing = { domain, snapshots, purpose: split === 'train' ? 'data' : 'use' };
    return Array.from({ length: Math.ceil(count / EVOLUTIONS_PER_SHARD) }, (_, at) => {
      const first = at * EVOLUTIONS_PER_SHARD;
      const length = Math.min(EVOLUTIONS_PER_SHARD, count - first);
      const indices = Array.from({ length }, (_, k) => first + k);
      return shard('evolutions', split, { drawing, solving, indices });
    });
  }

  return [
    shard('linear-rates', 'train', { theory: { physics, events, seed } }),
    ...Array.from({ length: transportEvents }, (_, index) =>
      shard('events', 'train', { event: { physics, events: solving.events, seed, index } }),
    ),
    ...evolutions('train', 1 - data.validationShare),
    ...evolutions('validation', data.validationShare),
  ];
}

async function solveAll(
  starts: Parameters<OwnData['label']>[0],
  solving: Solving,
): Promise<ClosureData> {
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
    const { drawing, indices, solving } = settings;
    return solveAll(
      indices.map((index) => drawStart(drawing, index)),
      solving,
    );
  }
  const { physics } = settings.theory;
  const linear = await measureLinearRates(settings.theory);
  const theory = { physics, linear, grid: MODEL_GRID };
  return { theory, evolutions: [], cells: [] };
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
