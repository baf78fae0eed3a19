// IP-Glasma's binary tensor `.ipgt`, and `RESULTS.h5`, which holds its text files without their coordinates.
import { InputError } from '@ektlab/base';
import type { Hdf5File } from '@ektlab/io';
import type { Lattice } from '@ektlab/transport';
import { z } from 'zod';
import { timeInHeader, timeInName } from './event-time.js';
import {
  agree,
  assertTime,
  chooseStep,
  MOST_CELLS_ACROSS,
  type CellValues,
  type EventContent,
  type ReadOptions,
} from './event.js';
import { numberedEvents, type FileFormat } from './file-format.js';
import { tensorEvent } from './kompost.js';
import { fluidEvent } from './music.js';

const TENSOR_WIDTH = 10;
const FLUID_WIDTH = 15;
const IPGT_VERSION = 1;
/** The signature's 8 bytes are followed by 4 with the length of the metadata. */
const METADATA_AT = 12;

const count = z.int().min(1).max(MOST_CELLS_ACROSS);
const size = z.number().positive();
const metadataSchema = z.object({
  format: z.literal('ipglasma-tmunu'),
  version: z.literal(IPGT_VERSION),
  dtype: z.literal('<f4').optional(),
  shape: z.tuple([count, count, z.literal(TENSOR_WIDTH)]),
  tau_fm: z.number(),
  dx_fm: size,
  dy_fm: size,
});
const attributesSchema = z.object({ nx: count, ny: count, dx: size, dy: size });

function parsed<T>(source: string, schema: z.ZodType<T>, given: Record<string, unknown>): T {
  const { data, error } = schema.safeParse(given);
  if (!error) return data;
  const [{ path, message }] = error.issues;
  const key = String(path[0]);
  throw new InputError(
    `${source}: its "${key}" is ${JSON.stringify(given[key]) ?? 'missing'} (${message}). ` +
      'Copy the file again or, if it is from a newer IP-Glasma, have that write text.',
  );
}

interface Rows extends Pick<Lattice, 'nx' | 'ny' | 'dx' | 'dy'> {
  readonly values: Float64Array;
  readonly width: number;
  readonly isXOuter: boolean;
}

/** IP-Glasma's cells lie at (i − N/2)a, also for an odd N. */
function cellsOf(source: string, rows: Rows, step: number | undefined): CellValues {
  const { nx, ny, dx, dy, values, width, isXOuter } = rows;
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) {
    throw new InputError(
      `${source}, row ${Math.floor(bad / width)}, column ${bad % width}, counted from 0: ` +
        `the value is ${values[bad]}. Give finite numbers.`,
    );
  }
  const rowOf = (cell: number): number =>
    isXOuter ? (cell % nx) * ny + Math.floor(cell / nx) : cell;
  return {
    source,
    lattice: { nx, ny, dx, dy, x0: (-nx / 2) * dx, y0: (-ny / 2) * dy },
    reading: { step: chooseStep(source, { step: dx, from: 'its metadata' }, step).from },
    field: (column) =>
      new Float64Array(nx * ny).map((_, cell) => values[rowOf(cell) * width + column]),
    placeOf: (cell) => `row ${rowOf(cell)}`,
  };
}

function metadataOf(path: string, bytes: Buffer): { given: object; end: number } {
  try {
    const end = METADATA_AT + bytes.readUInt32LE(METADATA_AT - 4);
    return { given: JSON.parse(bytes.toString('utf8', METADATA_AT, end)), end };
  } catch (cause) {
    throw new InputError(`${path} is cut short or damaged. Copy it again.`, { cause });
  }
}

function readIpgt(path: string, bytes: Buffer, { time, step }: ReadOptions): EventContent {
  const { given, end } = metadataOf(path, bytes);
  const { shape, tau_fm: held, dx_fm: dx, dy_fm: dy } = parsed(path, metadataSchema, { ...given });
  const [ny, nx, width] = shape;
  const length = end + 4 * nx * ny * width;
  if (bytes.length !== length) {
    throw new InputError(
      `${path} has ${bytes.length} bytes, but its ${nx} × ${ny} cells need ${length}. ` +
        'If it was cut short, copy it again.',
    );
  }
  assertTime(path, [held], time);
  const values = new Float64Array(nx * ny * width).map((_, at) => bytes.readFloatLE(end + 4 * at));
  const cells = cellsOf(path, { nx, ny, dx, dy, values, width, isXOuter: false }, step);
  return tensorEvent(cells, "IP-Glasma's binary tensor");
}

const isTensor = (name: string): boolean => name.startsWith('Tmunu-t');

/**
 * A tensor comes before a fluid of the same time, whose e, u and π were interpolated apart.
 * The final fluid may state no time. It comes last, and the trace of its π is left to tell.
 */
function datasetAt(file: Hdf5File, source: string, group: string, time: number): string {
  const names = file.names(group);
  const fluids = names.filter((name) => name.startsWith('epsilon-u-Hydro-'));
  const held = [...names.filter(isTensor), ...fluids].map((name) => {
    const header = String(file.attribute('header', `${group}/${name}`) ?? '');
    return { name, own: timeInHeader(header) ?? timeInName(name) };
  });
  if (held.length === 0) {
    throw new InputError(
      `${source} has no dataset Tmunu-t… or epsilon-u-Hydro-…: it holds ${names.slice(0, 8).join(', ') || 'nothing'}. ` +
        'Give the .ipgt files, which IP-Glasma leaves beside it.',
    );
  }
  const untimed = held.filter(({ own }) => own === undefined);
  const times = [...new Set(held.flatMap(({ own }) => own ?? []))].sort((a, b) => a - b);
  if (untimed.length === 0) assertTime(source, times, time);
  return (held.find(({ own }) => own !== undefined && agree(own, time)) ?? untimed[0]).name;
}

/** The event of one group at the time of the start. A fluid repeats its grid for each η. */
function readHdf5(file: Hdf5File, event: string, options: ReadOptions, key: string): EventContent {
  const { time, step } = options;
  const name = datasetAt(file, event, key, time);
  const [source, dataset] = [`${event}/${name}`, `${key}/${name}`];
  const grid = parsed(source, attributesSchema, file.attributes(dataset));
  const [width, area] = [isTensor(name) ? TENSOR_WIDTH : FLUID_WIDTH, grid.nx * grid.ny];
  const shape = file.shape(dataset) ?? [];
  const slices = shape[0] / area;
  if (shape.length !== 2 || shape[1] !== width || !Number.isInteger(slices) || slices === 0) {
    throw new InputError(
      `${source} has the shape [${shape.join(', ')}], but its ${grid.nx} × ${grid.ny} cells need ` +
        `[${area}, ${width}]. Collect the event again from IP-Glasma's files.`,
    );
  }
  const first = Math.floor(slices / 2) * area;
  const values = file.read(dataset, first, first + area);
  const cells = cellsOf(source, { ...grid, values, width, isXOuter: !isTensor(name) }, step);
  const format = `IP-Glasma's ${name}`;
  return isTensor(name) ? tensorEvent(cells, format) : fluidEvent(cells, format, time);
}

/** Its text files are those of KoMPoST and MUSIC. */
export const ipGlasma: FileFormat = {
  binary: { signature: 'IPGTMU', read: readIpgt },
  hdf5: {
    holds: "IP-Glasma's groups event-0, event-1, …",
    eventsIn: (file) => numberedEvents(file, 'event-'),
    read: readHdf5,
  },
};
