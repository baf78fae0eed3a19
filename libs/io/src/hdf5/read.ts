import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '@ektlab/base';
import type { Attribute, Dataset } from 'h5wasm/node';
import { causeOf, loadHdf5, type Hdf5Library } from './library.js';

/** An HDF5 file open for reading. Every fault is an `InputError` that names the file. */
export interface Hdf5File {
  readonly path: string;
  /** The names in the root group, or in one of its groups. A dataset in it is `group/name`. */
  names(group?: string): string[];
  /** A dataset's shape, or `undefined` if there is no dataset of that name. */
  shape(name: string): number[] | undefined;
  /**
   * A dataset's numbers in row-major order: all, or those from `start` up to but not `end` in one
   * dimension, which is the first unless given.
   */
  read(name: string, start?: number, end?: number, dimension?: number): Float64Array;
  /** Fills `target` with whole rows from `start` on. Unlike `read`, it takes no new memory. */
  readInto(name: string, start: number, target: Float32Array | Float64Array): void;
  /** For each dimension of a dataset, its label and the paths of the scales attached to it. */
  dimensionNames(name: string): string[][];
  /** A number or a text that is an attribute of the root group, or of a dataset. */
  attribute(name: string, dataset?: string): number | string | undefined;
  /** Those attributes of a dataset that are one number or one text. */
  attributes(dataset: string): [name: string, value: number | string][];
  close(): void;
}

/** HDF5's numbers for deflate, shuffle, Fletcher-32, szip, n-bit and scale-offset. */
const BUILT_IN_FILTERS = [1, 2, 3, 4, 5, 6];
const [INTEGER_CLASS, FLOAT_CLASS] = [0, 1];

function assertIsFile(path: string): void {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (!stats) throw new InputError(`${path} does not exist. Check the path.`);
  if (!stats.isFile()) throw new InputError(`${path} is not a file. Give an HDF5 file.`);
}

function assertReadable(path: string, name: string, dataset: Dataset): void {
  const { type, size } = dataset.metadata;
  if (type !== INTEGER_CLASS && (type !== FLOAT_CLASS || (size !== 4 && size !== 8))) {
    throw new InputError(
      `${path}: "${name}" has the type ${JSON.stringify(dataset.dtype)}. ` +
        'Save it as float32 or float64.',
    );
  }
  const filter = dataset.filters.find(({ id }) => !BUILT_IN_FILTERS.includes(id));
  if (filter) {
    throw new InputError(
      `${path}: "${name}" is compressed with ${filter.name || `filter ${filter.id}`}, ` +
        'which needs a plugin. Save it with gzip or without compression.',
    );
  }
}

function toFloat64(values: unknown): Float64Array {
  if (values instanceof Float64Array) return values;
  if (values instanceof BigInt64Array || values instanceof BigUint64Array) {
    return Float64Array.from(values as Iterable<bigint>, Number);
  }
  if (ArrayBuffer.isView(values)) return new Float64Array(values as Float32Array);
  return values === null ? new Float64Array(0) : Float64Array.of(Number(values));
}

function singleValueOf({ json_value: stored }: Attribute): number | string | undefined {
  // Fortran and MATLAB store a single value as an array of one.
  const value = Array.isArray(stored) && stored.length === 1 ? stored[0] : stored;
  return typeof value === 'number' || typeof value === 'string' ? value : undefined;
}

/** `openHdf5` for callers that cannot wait, and so have loaded the library beforehand. */
export function openHdf5With(library: Hdf5Library, path: string): Hdf5File {
  function guarded<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      if (error instanceof InputError) throw error;
      throw new InputError(
        `${path} cannot be read as HDF5 (${causeOf(error)}). ` +
          'If it is cut short or damaged, copy or write it again.',
        { cause: error },
      );
    }
  }

  const file = guarded(() => {
    assertIsFile(path);
    return new library.File(resolve(path), 'r');
  });
  const readable = new Map<string, Dataset>();
  let open = true;

  const listed = new Map<string, Set<string>>();
  function namesIn(group: string): Set<string> {
    let names = listed.get(group);
    if (!names) {
      const entry = entryAt(group);
      listed.set(group, (names = new Set(entry instanceof library.Group ? entry.keys() : [])));
    }
    return names;
  }

  function entryAt(name: string): unknown {
    const keys = name.split('/').filter(Boolean);
    if (keys.length === 0) return file;
    const isThere = keys.every((key, depth) => namesIn(keys.slice(0, depth).join('/')).has(key));
    return isThere && file.get(keys.join('/'));
  }

  function find(name: string): Dataset | undefined {
    const entry = entryAt(name);
    return entry instanceof library.Dataset ? entry : undefined;
  }

  function numbers(name: string): Dataset {
    let dataset = readable.get(name);
    if (!dataset) {
      dataset = find(name);
      if (!dataset) {
        const names = file.keys().join(', ') || 'nothing';
        throw new InputError(`${path} has no dataset "${name}": it holds ${names}. Add it.`);
      }
      assertReadable(path, name, dataset);
      readable.set(name, dataset);
    }
    return dataset;
  }

  function readStored(name: string, start?: number, end?: number, dimension = 0): unknown {
    const dataset = numbers(name);
    if (start === undefined) return dataset.value;
    const before = Array.from({ length: dimension }, (): [] => []);
    return dataset.slice([...before, end === undefined ? [start] : [start, end]]);
  }

  /** The steps of h5wasm's `slice`, but for its copy into a new array. */
  function readInto(name: string, start: number, target: Float32Array | Float64Array): void {
    const dataset = numbers(name);
    const { shape, type, size, littleEndian } = dataset.metadata;
    const row = shape?.slice(1) ?? [];
    const rows = row.reduce((left, length) => left / length, target.length);
    if (!shape || start + rows > shape[0]) throw new Error(`"${name}" has too few rows`);
    if (type !== FLOAT_CLASS || size !== target.BYTES_PER_ELEMENT || !littleEndian) {
      return target.set(toFloat64(readStored(name, start, start + rows)));
    }
    const { Module } = library;
    const counts = [rows, ...row].map(BigInt);
    const offsets = counts.map((_, axis) => BigInt(axis === 0 ? start : 0));
    const strides = counts.map(() => 1n);
    const address = Module._malloc(target.byteLength);
    if (!address) throw new Error('HDF5 is out of memory');
    try {
      Module.get_dataset_data(
        file.file_id,
        dataset.path,
        counts,
        offsets,
        strides,
        BigInt(address),
      );
      new Uint8Array(target.buffer, target.byteOffset, target.byteLength).set(
        Module.HEAPU8.subarray(address, address + target.byteLength),
      );
    } finally {
      Module._free(address);
    }
  }

  function dimensionNames(name: string): string[][] {
    const dataset = find(name);
    if (!dataset) return [];
    return dataset.get_dimension_labels().map((label, dimension) => {
      const scales = dataset.get_attached_scales(dimension).map((scale) => scale.slice(1));
      return label ? [...scales, label] : scales;
    });
  }

  function attribute(name: string, dataset?: string): number | string | undefined {
    const attributes = (dataset === undefined ? file : find(dataset))?.attrs ?? {};
    if (!Object.hasOwn(attributes, name)) return undefined;
    const value = singleValueOf(attributes[name]);
    if (value !== undefined) return value;
    throw new InputError(`${path}: the attribute "${name}" must be one number or one text.`);
  }

  return {
    path,
    names: (group = '') => guarded(() => [...namesIn(group)]),
    shape: (name) => guarded(() => find(name)?.shape ?? undefined),
    read: (...part) => guarded(() => toFloat64(readStored(...part))),
    readInto: (...part) => guarded(() => readInto(...part)),
    dimensionNames: (name) => guarded(() => dimensionNames(name)),
    attribute: (name, dataset) => guarded(() => attribute(name, dataset)),
    attributes: (dataset) =>
      guarded(() =>
        Object.entries(find(dataset)?.attrs ?? {}).flatMap(([name, stored]) => {
          const value = singleValueOf(stored);
          return value === undefined ? [] : [[name, value] as [string, number | string]];
        }),
      ),
    close() {
      if (open) guarded(() => file.close());
      open = false;
    },
  };
}

/** Opens an HDF5 file for reading. The caller closes it. */
export async function openHdf5(path: string): Promise<Hdf5File> {
  return openHdf5With(await loadHdf5(), path);
}

/** Opens an HDF5 file for as long as `work` takes. */
export async function withHdf5<Result>(
  path: string,
  work: (file: Hdf5File) => Result | Promise<Result>,
): Promise<Result> {
  const file = await openHdf5(path);
  try {
    return await work(file);
  } finally {
    file.close();
  }
}
