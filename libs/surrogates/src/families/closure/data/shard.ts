// The closure's shards: HDF5 files of labelled cells, with all else as JSON beside them.
import { dot, InputError } from '@ektlab/base';
import { GLUON_PLASMA, type GridNodes, type Plasma } from '@ektlab/grids';
import { openHdf5, writeHdf5, type Hdf5File } from '@ektlab/io';
import type { Physics } from '@ektlab/kernels';
import { joined } from '@ektlab/networks';
import { sort } from 'd3-array';
import type { OwnSample } from '../../../family/own-data.js';
import type { CellRays, LabelledCell } from '../cell/cell.js';
import { POWERS } from '../cell/channels.js';
import type { LinearRates } from '../cell/closure.js';
import type { CouplingNode } from '../cell/coupling.js';
import { usualCoupling } from './couplings.js';
import type { SolvedEvolution } from './evolutions.js';
import type { SolvedEvent } from './solve-event.js';

const FORMAT = 'ektlab-cells';
/** In version 1, each cell had rays of its own, and the plasma was gluons at the λ of the linear rates. */
const VERSION = 2;

/** The linear rates at one λ, and the grid of the model. */
interface MeasuredRates {
  readonly physics: Physics;
  readonly grid: GridNodes;
  readonly linear: LinearRates;
}

/** What one shard holds. */
export interface Shard {
  readonly theory?: MeasuredRates;
  readonly evolutions?: readonly SolvedEvolution[];
  /** Those of events, which belong to no evolution. */
  readonly cells?: readonly LabelledCell[];
  readonly events?: readonly SolvedEvent[];
}

/** What a model takes from its data, whatever its weights. */
interface Theory {
  /** With the λ that the model has unless another is asked for. */
  readonly physics: Physics;
  /** Left out for a single λ. */
  readonly couplings?: readonly [number, number];
  readonly plasma: Plasma;
  readonly grid: GridNodes;
  readonly nodes: readonly CouplingNode[];
}

/** What several shards hold together. */
export interface ClosureData extends Required<Omit<Shard, 'theory'>> {
  readonly theory?: Theory;
}

export function allCells({ evolutions = [], cells = [] }: Omit<Shard, 'theory'>): LabelledCell[] {
  return [...evolutions.flatMap((evolution) => evolution.cells), ...cells];
}

function asBytes(value: unknown): { data: Uint8Array } {
  const text = JSON.stringify(value, (_, own) =>
    own instanceof Float64Array ? { field: [...own] } : own,
  );
  return { data: new TextEncoder().encode(text) };
}

function textOf(file: Hdf5File, name: string): string {
  return new TextDecoder().decode(new Uint8Array(file.read(name)));
}

/** Gives the number of cells and whole events. */
export async function writeCells(path: string, shard: Shard): Promise<number> {
  const { theory, events = [] } = shard;
  const cells = allCells(shard);
  const fans = [...new Set(cells.map(({ rays }) => rays))];
  const values = joined(cells.flatMap(({ moments, rates }) => [moments, rates]));
  if (!values.every(Number.isFinite)) throw new Error(`${path} was not written: it is not finite.`);
  const evolutions = (shard.evolutions ?? []).map((each) => ({ ...each, cells: undefined }));
  const listed = cells.map(({ rays, lambda, moments, effort }) => [
    fans.indexOf(rays),
    lambda,
    moments.length,
    ...(effort ? [effort] : []),
  ]);
  await writeHdf5(path, {
    attributes: { format: FORMAT, version: VERSION },
    datasets: {
      contents: asBytes({ theory, evolutions, cells: listed }),
      ...(events.length > 0 && { events: asBytes(events) }),
      ...(cells.length > 0 && {
        rays: { data: Uint32Array.from(fans, ({ share }) => share.length) },
        directions: { data: joined(fans.flatMap(({ x, y, z, share }) => [x, y, z, share])) },
        cells: { data: values },
      }),
    },
  });
  return cells.length + events.length;
}

/** Gives the function that takes the next so many values of a dataset. */
function readerOf(file: Hdf5File, name: string): (length: number) => Float32Array {
  const values = new Float32Array(file.read(name));
  let at = 0;
  return (length) => values.subarray(at, (at += length));
}

/** For each cell, the index of its rays, its λ, the number of its moments, and its effort. */
type Listed = readonly (readonly [fan: number, lambda: number, length: number, effort?: number])[];

function cellsOf(file: Hdf5File, listed: Listed | undefined, lambda: number): LabelledCell[] {
  if (!file.shape('rays')) return [];
  const take = readerOf(file, 'cells');
  const direct = listed ? readerOf(file, 'directions') : take;
  const raysOf = (count: number): CellRays => ({
    x: direct(count),
    y: direct(count),
    z: direct(count),
    share: direct(count),
  });
  const cellOf = (rays: CellRays, own: number, length: number): LabelledCell => ({
    lambda: own,
    rays,
    moments: take(length),
    rates: take(length),
  });
  const counts = [...file.read('rays')];
  if (!listed) return counts.map((count) => cellOf(raysOf(count), lambda, POWERS.length * count));
  const fans = counts.map(raysOf);
  return listed.map(([fan, own, length, effort]) => ({
    ...cellOf(fans[fan], own, length),
    ...(effort && { effort }),
  }));
}

/** `lambda` is that of a shard of version 1. */
async function readShard(path: string, lambda = NaN): Promise<Shard> {
  const file = await openHdf5(path);
  try {
    if (file.attribute('format') !== FORMAT) {
      throw new InputError(
        `${path} holds no cells for a closure. Name that family as model.family, not in search.space.`,
      );
    }
    if (Number(file.attribute('version')) > VERSION) {
      throw new InputError(`${path} is of a later version than ${VERSION}. Update ektlab.`);
    }
    const stored: Omit<Shard, 'cells'> & { cells?: Listed } = JSON.parse(textOf(file, 'contents'));
    const cells = cellsOf(file, stored.cells, lambda);
    const evolutions = stored.evolutions?.map((each) => ({
      ...each,
      lambda: each.lambda ?? lambda,
      cells: cells.splice(0, each.start.times.length - 1),
    }));
    const events: SolvedEvent[] | undefined =
      file.shape('events') &&
      JSON.parse(textOf(file, 'events'), (_, own) =>
        own?.field ? Float64Array.from(own.field) : own,
      );
    return { theory: stored.theory, evolutions, cells, events };
  } finally {
    file.close();
  }
}

function theoryOf(measured: readonly MeasuredRates[]): Theory | undefined {
  if (measured.length === 0) return undefined;
  const [{ physics, grid }] = measured;
  const nodes = sort(
    measured.map(({ physics: { lambda }, linear }) => ({ lambda, linear })),
    ({ lambda }) => lambda,
  );
  const ends = [nodes[0].lambda, nodes[nodes.length - 1].lambda] as const;
  return {
    physics: { ...physics, lambda: usualCoupling(ends) },
    ...(nodes.length > 1 && { couplings: ends }),
    plasma: grid.plasma ?? GLUON_PLASMA,
    grid,
    nodes,
  };
}

/**
 * A shard of version 1 takes its λ from the linear rates before it, which lead a training's shards.
 * Without them it has `lambda`.
 */
export async function readCells(paths: readonly string[], lambda?: number): Promise<ClosureData> {
  const shards: Shard[] = [];
  for (const path of paths) {
    shards.push(await readShard(path, shards[0]?.theory?.physics.lambda ?? lambda));
  }
  return {
    theory: theoryOf(shards.flatMap(({ theory }) => theory ?? [])),
    evolutions: shards.flatMap(({ evolutions = [] }) => evolutions),
    cells: shards.flatMap(({ cells = [] }) => cells),
    events: shards.flatMap(({ events = [] }) => events),
  };
}

/** The gluons' energy on each ray of a cell, and its rate, both over the cell's mean. */
function previewCell({ rays, moments, rates }: LabelledCell): OwnSample {
  const count = rays.share.length;
  const [energies, gains] = [moments, rates].map((values) => [...values.slice(count, 2 * count)]);
  const mean = dot(energies, rays.share);
  return {
    labels: { x: 'cos θ', input: 'Energy on a ray / mean', output: 'Its rate / (mean × T)' },
    x: Array.from(rays.z),
    input: energies.map((energy) => energy / mean),
    output: gains.map((rate) => rate / mean ** 1.25),
  };
}

/** T^ττ in each cell of a whole event, at its first and its last time. */
function previewEvent({ drawn, frames }: SolvedEvent): OwnSample {
  const { nx, dx, x0 } = drawn.event.lattice;
  const [input, output] = [frames[0], frames[frames.length - 1]].map(({ tensor }) => [
    ...tensor.tt,
  ]);
  return {
    labels: { x: 'x (fm)', input: 'First T^ττ (GeV/fm³)', output: 'Last T^ττ (GeV/fm³)' },
    x: input.map((_, cell) => x0 + dx * (cell % nx)),
    input,
    output,
  };
}

export async function previewSample(path: string, row: number): Promise<OwnSample> {
  const shard = await readShard(path);
  return shard.events ? previewEvent(shard.events[row]) : previewCell(allCells(shard)[row]);
}
