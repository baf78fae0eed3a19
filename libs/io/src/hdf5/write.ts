import { writeAtomically } from '@ektlab/base';
import type { Dataset, File } from 'h5wasm/node';
import { causeOf, loadHdf5, type Hdf5Library } from './library.js';

type Attributes = Readonly<Record<string, number | string>>;

export interface Hdf5Dataset {
  readonly data: Float64Array | Float32Array | Uint32Array | Uint8Array;
  /** One axis unless given. */
  readonly shape?: readonly number[];
  /** In a layer, the shape of the pieces that are compressed and read as one. All of it unless given. */
  readonly chunk?: readonly number[];
  readonly attributes?: Attributes;
}

/** The root group of a file. */
interface Hdf5Contents {
  readonly attributes?: Attributes;
  /** A name such as `group/name` makes its group. */
  readonly datasets: Readonly<Record<string, Hdf5Dataset>>;
  /** Datasets that grow along a new first axis, compressed. One layer is in memory at a time. */
  readonly layers?: Iterable<Readonly<Record<string, Hdf5Dataset>>>;
  /** Leaves the layers as they are, since to compress them takes most of the time. */
  readonly uncompressed?: boolean;
}

/**
 * HDF5 stamps each object with the time, and h5wasm has no switch for that. It reads the clock
 * through `Date.now`; as `work` is synchronous, no other code sees the clock stopped.
 */
function withClockStopped(work: () => void): void {
  const { now } = Date;
  Date.now = () => 0;
  try {
    work();
  } finally {
    Date.now = now;
  }
}

function writeAttributes(owner: File | Dataset, attributes: Attributes = {}): void {
  for (const [name, value] of Object.entries(attributes)) {
    const type = typeof value === 'string' ? 'S' : Number.isSafeInteger(value) ? '<q' : '<d';
    owner.create_attribute(name, value, null, type);
  }
}

function writeDatasets(file: File, datasets: Hdf5Contents['datasets']): void {
  const groups = Object.keys(datasets).flatMap((name) => name.split('/').slice(0, -1));
  for (const group of new Set(groups)) file.create_group(group);
  for (const [name, { data, shape = [data.length], attributes }] of Object.entries(datasets)) {
    writeAttributes(file.create_dataset({ name, data, shape: [...shape] }), attributes);
  }
}

function writeLayers(file: File, { layers = [], uncompressed }: Hdf5Contents): void {
  const stacks = new Map<string, Dataset>();
  let count = 0;
  for (const layer of layers) {
    for (const [name, dataset] of Object.entries(layer)) {
      const { data, shape = [data.length], chunk = shape, attributes } = dataset;
      const stack = stacks.get(name);
      if (stack) {
        stack.resize([count + 1, ...shape]);
        stack.write_slice([[count, count + 1]], data);
        continue;
      }
      const sizes = { shape: [1, ...shape], chunks: [1, ...chunk], maxshape: [null, ...shape] };
      const compression = { compression: 'gzip', compression_opts: 1 } as const;
      const made = file.create_dataset({ name, data, ...sizes, ...(!uncompressed && compression) });
      writeAttributes(made, attributes);
      stacks.set(name, made);
    }
    count++;
  }
}

function writeContents(library: Hdf5Library, path: string, contents: Hdf5Contents): void {
  const file = new library.File(path, 'w');
  try {
    writeAttributes(file, contents.attributes);
    writeDatasets(file, contents.datasets);
    writeLayers(file, contents);
  } finally {
    file.close();
  }
}

/** Writes a file whole or not at all. Equal contents give equal bytes. */
export async function writeHdf5(path: string, contents: Hdf5Contents): Promise<void> {
  const library = await loadHdf5();
  await writeAtomically(path, (partial) => {
    try {
      withClockStopped(() => writeContents(library, partial, contents));
    } catch (cause) {
      throw new Error(causeOf(cause), { cause });
    }
  });
}
