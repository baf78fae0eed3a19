import { statSync } from 'node:fs';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '@ektlab/base';
import type { Grid } from '@ektlab/grids';
import { Hdf5File, loadHdf5 } from '@ektlab/io';
import type { LabelledStates, SettledState } from '@ektlab/kernels';
import type { ShardHeader } from './format.js';
import { inShard, readColumnInto, readHeader, readRows } from './read.js';

const MOST_OPEN_FILES = 16;

/** The samples of several shards, one after another. */
export interface OpenShards extends LabelledStates {
  close(): void;
}

/** Two versions of Node round a grid's nodes differently, by far less than this. */
const NODE_ROUNDING = 1e-12;

function isSameGrid(a: Grid, b: Grid): boolean {
  const agree = (axis: 'p' | 'cosTheta'): boolean =>
    a[axis].every((node, i) => Math.abs(node - b[axis][i]) <= NODE_ROUNDING * Math.abs(node));
  return isDeepStrictEqual(a.shape, b.shape) && agree('p') && agree('cosTheta');
}

function assertAlike(first: ShardHeader, other: ShardHeader, paths: readonly string[]): void {
  const differs = !isSameGrid(first.grid, other.grid)
    ? 'grids'
    : !isDeepStrictEqual([first.physics, first.grid.plasma], [other.physics, other.grid.plasma]) &&
      'physics';
  if (differs) {
    throw new InputError(
      `The shards ${paths.join(' and ')} have different ${differs}. Use shards of one dataset.`,
    );
  }
}

/** Changes whenever one of the files does. */
function identityOf(paths: readonly string[]): string {
  return paths
    .map((path) => inShard(path, () => statSync(path)))
    .map(({ dev, ino, size, mtimeMs }) => [dev, ino, size, mtimeMs].join(':'))
    .join();
}

/** For the last sets that were opened, the samples that have passed. A worker's trials share them. */
const verifiedSamples = new Map<string, Uint8Array>();
const MOST_REMEMBERED = 8;

/**
 * Opens shards for reading by slices. Whatever their number, few files are open at once and only
 * the slice asked for is in memory. A sample is held against its checksum when it is first read.
 */
export async function openShards(paths: readonly string[]): Promise<OpenShards> {
  if (paths.length === 0) throw new InputError('There are no shards to read. Generate data first.');
  const library = await loadHdf5();
  /** In order of last use. */
  const open = new Map<number, Hdf5File>();

  function fileOf(shard: number): Hdf5File {
    const path = paths[shard];
    const file = open.get(shard) ?? inShard(path, () => new Hdf5File(library, path));
    open.delete(shard);
    open.set(shard, file);
    if (open.size > MOST_OPEN_FILES) {
      const [[stalest, stalestFile]] = open;
      open.delete(stalest);
      stalestFile.close();
    }
    return file;
  }

  function close(): void {
    for (const file of open.values()) file.close();
    open.clear();
  }

  const starts = [0];
  let first: ShardHeader;
  try {
    first = readHeader(fileOf(0));
    paths.forEach((path, shard) => {
      const header = readHeader(fileOf(shard));
      assertAlike(first, header, [paths[0], path]);
      starts.push(starts[shard] + header.count);
    });
  } catch (error) {
    close();
    throw error;
  }
  const count = starts[paths.length];
  const identity = identityOf(paths);
  const verified = verifiedSamples.get(identity) ?? new Uint8Array(count);
  verifiedSamples.delete(identity);
  verifiedSamples.set(identity, verified);
  if (verifiedSamples.size > MOST_REMEMBERED)
    verifiedSamples.delete([...verifiedSamples.keys()][0]);

  function slices<State>(
    start: number,
    end: number,
    readSlice: (file: Hdf5File, from: number, to: number, isNew: boolean) => State[],
  ): State[] {
    if (![start, end].every(Number.isInteger) || start < 0 || end < start || end > count) {
      throw new RangeError(`Samples ${start} to ${end} do not lie within 0 to ${count}.`);
    }
    const parts: State[][] = [];
    for (let shard = starts.findLastIndex((at) => at <= start); starts[shard] < end; shard++) {
      const [from, to] = [Math.max(start, starts[shard]), Math.min(end, starts[shard + 1])];
      if (from === to) continue;
      const isNew = verified.subarray(from, to).includes(0);
      parts.push(readSlice(fileOf(shard), from - starts[shard], to - starts[shard], isNew));
      verified.fill(1, from, to);
    }
    return parts.flat();
  }

  const { grid, physics } = first;
  const { size, plasma } = grid;
  let scratch: SettledState = { f: new Float64Array(), rate: new Float32Array() };
  const scratchRows = (from: number, to: number): SettledState => ({
    f: scratch.f.subarray(from * size, to * size),
    rate: scratch.rate.subarray(from * size, to * size),
  });

  const readSettled: OpenShards['readSettled'] = (start, end, kernel) => {
    let filled = 0;
    return slices(start, end, (file, from, to, isNew) => {
      const length = (end - start) * size;
      if (scratch.f.length < length) {
        scratch = { f: new Float64Array(length), rate: new Float32Array(length) };
      }
      // One kernel's rates cannot be held against a checksum.
      if (isNew) readRows(file, plasma, from, to, true);
      const into = scratchRows(filled, filled + to - from);
      inShard(file.path, () => {
        readColumnInto(file, plasma, 'f', [from, to], into.f);
        readColumnInto(file, plasma, `dfdt_${kernel}`, [from, to], into.rate);
      });
      return Array.from({ length: to - from }, () => scratchRows(filled, ++filled));
    });
  };

  const read: OpenShards['read'] = (start, end) =>
    slices(start, end, (file, from, to, isNew) => readRows(file, plasma, from, to, isNew));
  return { grid, physics, count, identity, read, readSettled, close };
}
