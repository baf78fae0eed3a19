// The closure's shards: HDF5 files of labelled cells, with all else as JSON beside them.
import { dot, InputError } from '@ektlab/base';
import type { GridNodes } from '@ektlab/grids';
import { openHdf5, writeHdf5 } from '@ektlab/io';
import type { Physics } from '@ektlab/kernels';
import { joined } from '@ektlab/networks';
import { CHANNELS } from '../../../../assembly/closure/layout.js';
import type { OwnSample } from '../../../family/own-data.js';
import type { LabelledCell } from '../cell/cell.js';
import type { LinearRates } from '../cell/closure.js';
import type { SolvedEvolution } from './evolutions.js';

const FORMAT = 'ektlab-cells';
const VERSION = 1;

/** What one shard holds, or several together. */
export interface ClosureData {
  /** What a model takes from its data, whatever its weights. */
  readonly theory?: { physics: Physics; grid: GridNodes; linear: LinearRates };
  readonly evolutions: readonly SolvedEvolution[];
  /** Those of events, which belong to no evolution. */
  readonly cells: readonly LabelledCell[];
}

export function allCells({ evolutions, cells }: ClosureData): LabelledCell[] {
  return [...evolutions.flatMap((evolution) => evolution.cells), ...cells];
}

/** Gives the number of cells. */
export async function writeCells(path: string, data: ClosureData): Promise<number> {
  const cells = allCells(data);
  const counts = Uint32Array.from(cells, ({ rays }) => rays.share.length);
  const values = joined(
    cells.flatMap(({ rays, ...on }) => [rays.x, rays.y, rays.z, rays.share, on.moments, on.rates]),
  );
  if (!values.every(Number.isFinite)) throw new Error(`${path} was not written: it is not finite.`);
  const evolutions = data.evolutions.map((evolution) => ({ ...evolution, cells: undefined }));
  const contents = JSON.stringify({ theory: data.theory, evolutions });
  await writeHdf5(path, {
    attributes: { format: FORMAT, version: VERSION },
    datasets: {
      contents: { data: new TextEncoder().encode(contents) },
      ...(cells.length > 0 && { rays: { data: counts }, cells: { data: values } }),
    },
  });
  return cells.length;
}

function cellsOf(counts: Float64Array, values: Float32Array): LabelledCell[] {
  let at = 0;
  return Array.from(counts, (count) => {
    const take = (columns: number): Float32Array => values.subarray(at, (at += columns * count));
    const rays = { x: take(1), y: take(1), z: take(1), share: take(1) };
    return { rays, moments: take(CHANNELS), rates: take(CHANNELS) };
  });
}

async function readShard(path: string): Promise<ClosureData> {
  const file = await openHdf5(path);
  try {
    if (file.attribute('format') !== FORMAT) {
      throw new InputError(
        `${path} holds no cells for a closure. Name that family as model.family, not in search.space.`,
      );
    }
    if (file.attribute('version') !== VERSION) {
      throw new InputError(`${path} is of a later version than ${VERSION}. Update ektlab.`);
    }
    const text = new TextDecoder().decode(Uint8Array.from(file.read('contents')));
    const stored: Omit<ClosureData, 'cells'> = JSON.parse(text);
    const cells = file.shape('rays')
      ? cellsOf(file.read('rays'), new Float32Array(file.read('cells')))
      : [];
    const evolutions = stored.evolutions.map((each) => ({
      ...each,
      cells: cells.splice(0, each.start.times.length - 1),
    }));
    return { theory: stored.theory, evolutions, cells };
  } finally {
    file.close();
  }
}

export async function readCells(paths: readonly string[]): Promise<ClosureData> {
  const shards: ClosureData[] = [];
  for (const path of paths) shards.push(await readShard(path));
  return {
    theory: shards.find(({ theory }) => theory)?.theory,
    evolutions: shards.flatMap(({ evolutions }) => evolutions),
    cells: shards.flatMap(({ cells }) => cells),
  };
}

/** The energy on each ray of a cell, and its rate, both over the cell's mean. */
export async function previewCell(path: string, row: number): Promise<OwnSample> {
  const { rays, moments, rates } = allCells(await readShard(path))[row];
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
