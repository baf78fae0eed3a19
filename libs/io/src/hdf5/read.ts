import { statSync } from 'node:fs';
import { resolve } from 'node:path';
import { InputError } from '@ektlab/base';
import type { Attribute, Dataset, File } from 'h5wasm/node';
import { causeOf, loadHdf5, type Hdf5Library } from './library.js';

/** HDF5's numbers for deflate, shuffle, Fletcher-32, szip, n-bit and scale-offset. */
const BUILT_IN_FILTERS = [1, 2, 3, 4, 5, 6];
const [INTEGER_CLASS, FLOAT_CLASS] = [0, 1];

/** All of a dimension, all from a start, or from a start up to an end. */
type Range = [] | [number] | [number, number];

export function sizeOf(shape: readonly number[]): number {
  return shape.reduce((size, length) => size * length, 1);
}

/** Dimensions of length 1 say nothing, and MATLAB adds them freely. */
export function squeeze(shape: readonly number[]): number[] {
  return shape.filter((length) => length !== 1);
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

/** An HDF5 file open for reading. Every fault is an `InputError` that names the file. */
export class Hdf5File {
  private readonly file: File;
  private readonly groups = new Map<string, Set<string>>();
  private readonly readable = new Map<string, Dataset>();
  private isOpen = true;

  constructor(
    private readonly library: Hdf5Library,
    readonly path: string,
  ) {
    const stats = this.guarded(() => statSync(path, { throwIfNoEntry: false }));
    if (!stats) throw new InputError(`${path} does not exist. Check the path.`);
    if (!stats.isFile()) throw new InputError(`${path} is not a file. Give an HDF5 file.`);
    this.file = this.guarded(() => new library.File(resolve(path), 'r'));
  }

  private guarded<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (cause) {
      if (cause instanceof InputError) throw cause;
      const remedy = 'If it is cut short or damaged, copy or write it again';
      const problem = `${this.path} cannot be read as HDF5 (${causeOf(cause)})`;
      throw new InputError(`${problem}. ${remedy}.`, { cause });
    }
  }

  private namesIn(group: string): Set<string> {
    let names = this.groups.get(group);
    if (!names) {
      const entry = this.entryAt(group);
      names = new Set(entry instanceof this.library.Group ? entry.keys() : []);
      this.groups.set(group, names);
    }
    return names;
  }

  private entryAt(name: string): unknown {
    const keys = name.split('/').filter(Boolean);
    if (keys.length === 0) return this.file;
    return (
      this.namesIn(keys.slice(0, -1).join('/')).has(keys[keys.length - 1]) &&
      this.file.get(keys.join('/'))
    );
  }

  private find(name: string): Dataset | undefined {
    const entry = this.entryAt(name);
    return entry instanceof this.library.Dataset ? entry : undefined;
  }

  private attributesOf(name: string): Record<string, Attribute> {
    const entry = this.entryAt(name);
    const { Dataset, Group } = this.library;
    return entry instanceof Dataset || entry instanceof Group ? entry.attrs : {};
  }

  private numbers(name: string): Dataset {
    const known = this.readable.get(name);
    if (known) return known;
    const dataset = this.find(name);
    if (!dataset) throw this.lacks(`dataset "${name}"`, 'Add it');
    const { type, size } = dataset.metadata;
    if (type !== INTEGER_CLASS && (type !== FLOAT_CLASS || (size !== 4 && size !== 8))) {
      const problem = `"${name}" has the type ${JSON.stringify(dataset.dtype)}`;
      throw new InputError(`${this.path}: ${problem}. Save it as float32 or float64.`);
    }
    const filter = dataset.filters.find(({ id }) => !BUILT_IN_FILTERS.includes(id));
    if (filter) {
      throw new InputError(
        `${this.path}: "${name}" is compressed with ${filter.name || `filter ${filter.id}`}, ` +
          'which needs a plugin. Save it with gzip or without compression.',
      );
    }
    this.readable.set(name, dataset);
    return dataset;
  }

  /** The names in the root group, or in one of its groups. A dataset in it is `group/name`. */
  names(group = ''): string[] {
    return this.guarded(() => [...this.namesIn(group)]);
  }

  /** The error for something that the root group lacks. It lists what is there. */
  lacks(wanted: string, remedy: string): InputError {
    const held = this.names().slice(0, 12).join(', ') || 'nothing';
    return new InputError(`${this.path} has no ${wanted}: it holds ${held}. ${remedy}.`);
  }

  /** A dataset's shape, or `undefined` if there is no dataset of that name. */
  shape(name: string): number[] | undefined {
    return this.guarded(() => this.find(name)?.shape ?? undefined);
  }

  /** A dataset's numbers in row-major order: all, or from `start` up to `end` in one dimension. */
  read(name: string, start?: number, end?: number, dimension = 0): Float64Array {
    if (start === undefined) return this.guarded(() => toFloat64(this.numbers(name).value));
    const before = Array.from({ length: dimension }, (): Range => []);
    return this.readPart(name, [...before, end === undefined ? [start] : [start, end]]);
  }

  /** The numbers within a range in each of the first dimensions, in row-major order. */
  readPart(name: string, ranges: Range[]): Float64Array {
    return this.guarded(() => toFloat64(this.numbers(name).slice(ranges)));
  }

  /** Fills `target` with whole rows from `start` on. Unlike h5wasm's `slice`, it takes no new memory. */
  readInto(name: string, start: number, target: Float32Array | Float64Array): void {
    this.guarded(() => {
      const { path, metadata } = this.numbers(name);
      const { shape, type, size, littleEndian } = metadata;
      const row = shape?.slice(1) ?? [];
      const rows = target.length / sizeOf(row);
      if (!shape || start + rows > shape[0]) throw new Error(`"${name}" has too few rows`);
      if (type !== FLOAT_CLASS || size !== target.BYTES_PER_ELEMENT || !littleEndian) {
        return target.set(this.read(name, start, start + rows));
      }
      const { Module } = this.library;
      const { buffer, byteOffset, byteLength } = target;
      const counts = [rows, ...row].map(BigInt);
      const offsets = counts.map((_, axis) => BigInt(axis === 0 ? start : 0));
      const strides = counts.map(() => 1n);
      const at = Module._malloc(byteLength);
      if (!at) throw new Error('HDF5 is out of memory');
      try {
        Module.get_dataset_data(this.file.file_id, path, counts, offsets, strides, BigInt(at));
        new Uint8Array(buffer, byteOffset).set(Module.HEAPU8.subarray(at, at + byteLength));
      } finally {
        Module._free(at);
      }
    });
  }

  /** For each dimension of a dataset, its label and the paths of the scales attached to it. */
  dimensionNames(name: string): string[][] {
    return this.guarded(() => {
      const dataset = this.numbers(name);
      return dataset.get_dimension_labels().map((label, dimension) => {
        const scales = dataset.get_attached_scales(dimension).map((scale) => scale.slice(1));
        return label ? [...scales, label] : scales;
      });
    });
  }

  /** A number or a text that is an attribute of the root group, or of another `owner`. */
  attribute(name: string, owner = ''): number | string | undefined {
    return this.guarded(() => {
      const stored = this.attributesOf(owner);
      if (!Object.hasOwn(stored, name)) return undefined;
      const value = singleValueOf(stored[name]);
      if (value !== undefined) return value;
      throw new InputError(`${this.path}: the attribute "${name}" must be one number or one text.`);
    });
  }

  /** Those attributes that are one number or one text. The others are `undefined`. */
  attributes(owner = ''): Record<string, number | string | undefined> {
    return this.guarded(() => {
      const stored = this.attributesOf(owner);
      return Object.fromEntries(
        Object.keys(stored).map((key) => [key, singleValueOf(stored[key])]),
      );
    });
  }

  close(): void {
    if (this.isOpen) this.guarded(() => this.file.close());
    this.isOpen = false;
  }
}

/** Opens an HDF5 file for reading. The caller closes it. */
export async function openHdf5(path: string): Promise<Hdf5File> {
  return new Hdf5File(await loadHdf5(), path);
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
