// The closure's shards: HDF5 files of labelled cells, with all else as JSON beside them.
import { InputError } from '@ektlab/base';
import type { GridNodes } from '@ektlab/grids';
import { openHdf5, writeHdf5 } from '@ektlab/io';
import type { Physics } from '@ektlab/kernels';
import { CHANNELS } from '../../../../assembly/closure/layout.js';
import type { LabelledCell } from '../cell/cell.js';
import type { LinearRates } from '../cell/closure.js';
import type { SolvedEvolution } from './evolutions.js';

const FORMAT = 'ektlab-cells';
const VERSION = 1;
/** A ray's x, y, z and share, its moments, and their rates. */
const COLUMNS = 4 + 2 * CHANNELS;

/** What a model takes from its data, whatever its weights. */
interface Theory {
  readonly physics: Physics;
  readonly grid: GridNodes;
  readonly linear: LinearRates;
}

/** What one shard holds, or several together. */
export interface ClosureData {
  readonly theory?: Theory;
  readonly evolutions: readonly SolvedEvolution[];
  /** Those of events, which belong to no evolution. */
  readonly cells: readonly LabelledCell[];
}

interface Contents {
  readonly theory?: Theory;
  readonly evolutions: readonly Omit<SolvedEvolution, 'cells'>[];
}

/** Gives the number of cells. */
export async function writeCells(path: string, data: ClosureData): Promise<number> {
  const cells = [...data.evolutions.flatMap((evolution) => evolution.cells), ...data.cells];
  const counts = Uint32Array.from(cells, ({ rays }) => rays.share.length);
  const values = new Float32Array(COLUMNS * counts.reduce((sum, count) => sum + count, 0));
  let at = 0;
  for (const { rays, moments, rates } of cells) {
    for (const column of [rays.x, rays.y, rays.z, rays.share, moments, rates]) {
      values.set(column, at);
      at += column.length;
    }
  }
  if (!values.every(Number.isFinite)) throw new Error(`${path} was not written: it is not finite.`);
  const contents: Contents = {
    theory: data.theory,
    evolutions: data.evolutions.map((evolution) => ({ ...evolution, cells: undefined })),
  };
  await writeHdf5(path, {
    attributes: { format: FORMAT, version: VERSION },
    datasets: {
      contents: { data: new TextEncoder().encode(JSON.stringify(contents)) },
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
    const { theory, evolutions }: Contents = JSON.parse(text);
    const cells = file.shape('rays')
      ? cellsOf(file.read('rays'), new Float32Array(file.read('cells')))
      : [];
    return {
      theory,
      evolutions: evolutions.map((each) => ({
        ...each,
        cells: cells.splice(0, each.start.times.length - 1),
      })),
      cells,
    };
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
