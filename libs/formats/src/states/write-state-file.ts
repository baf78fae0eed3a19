import { extname } from 'node:path';
import { assertSparesInputs, assertWritable, InputError, writeAtomically } from '@ektlab/base';
import { having, parseOptions } from '@ektlab/base/parse';
import { datasetsOf } from '@ektlab/datasets';
import { flavoursOf, gridArgument, type Grid } from '@ektlab/grids';
import { writeHdf5, type Hdf5Dataset } from '@ektlab/io';
import { z } from 'zod';
import { physicsColumns, type Recorded } from './recorded-physics.js';
import { STATE_FORMAT } from './hdf5-datasets.js';

/** Values at the nodes, by column name: `f` first, then any others. Quarks' parts are written as `f_q` and so on. */
export interface StateRecord {
  /** Given for every record of an evolution, and left out for a single state. */
  readonly t?: number;
  readonly grid: Grid;
  readonly columns: Readonly<Record<string, Float64Array>>;
}

const RECORDS = 'Give a list, such as [{ grid, columns: { f } }]';
const record = z
  .object({
    t: z.number().optional(),
    grid: gridArgument,
    columns: z.record(z.string(), having<Float64Array>('length', 'an array'), 'Give { f }'),
  })
  .refine(
    ({ grid, columns }) => Object.values(columns).every(({ length }) => length === grid.size),
    'Give each column one value for each node of the grid',
  );
const writeArguments = z.object({
  path: z.string(),
  records: z.array(record, RECORDS).min(1, RECORDS),
});

function formatOf(path: string): 'csv' | 'hdf5' {
  const ending = extname(path).toLowerCase();
  if (ending === '.csv') return 'csv';
  if (ending === '.h5' || ending === '.hdf5') return 'hdf5';
  throw new InputError(`${path} names no format that can be written. End it in .csv or .h5.`);
}

/**
 * Refuses a path that `writeStateFile` would fail on, so that no long work is lost to it, or that
 * would replace the file `input`.
 */
export function assertStateFileWritable(path: string, input?: string): void {
  formatOf(path);
  assertWritable(path);
  assertSparesInputs([path], input === undefined ? [] : [input]);
}

/** The gluons' part of each column keeps its name, and any quarks' parts follow as `NAME_q`. */
function bySpecies(record: StateRecord): StateRecord {
  const length = record.grid.p.length * record.grid.rays;
  const columns = record.grid.plasma.species.flatMap((_, at) =>
    Object.entries(record.columns).map(([name, values]) => [
      datasetsOf(name, record.grid.plasma)[at],
      length === values.length ? values : values.slice(at * length, (at + 1) * length),
    ]),
  );
  return { ...record, columns: Object.fromEntries(columns) };
}

/** The text, a shell of momentum at a time. Numbers have all their digits, so they read back exactly. */
function* csvPieces(records: readonly StateRecord[], constants: Recorded): Generator<string> {
  const [first] = records;
  const hasAngles = first.grid.symmetry !== 'isotropic';
  const coordinates = `${first.t === undefined ? '' : 't,'}p${hasAngles ? ',cos_theta,phi' : ''}`;
  yield `${[coordinates, ...Object.keys(first.columns), ...Object.keys(constants)].join(',')}\n`;
  const end = `${['', ...Object.values(constants)].join(',')}\n`;
  for (const { t, grid, columns } of records) {
    const values = Object.values(columns);
    const directions = hasAngles
      ? [...grid.cosTheta].flatMap((c) => Array.from(grid.phi, (phi) => `${c},${phi},`))
      : [''];
    for (const [i, p] of grid.p.entries()) {
      const start = t === undefined ? `${p},` : `${t},${p},`;
      const row = (direction: string, ray: number): string =>
        `${start}${direction}${values.map((column) => column[i * grid.rays + ray]).join(',')}${end}`;
      yield directions.map(row).join('');
    }
  }
}

function hdf5Datasets(records: readonly StateRecord[]): Record<string, Hdf5Dataset> {
  const [{ t, grid, columns }] = records;
  const hasAngles = grid.symmetry !== 'isotropic';
  const stacked = (part: (record: StateRecord) => Float64Array, shape: number[]): Hdf5Dataset => {
    const size = part(records[0]).length;
    const data = new Float64Array(records.length * size);
    records.forEach((record, index) => data.set(part(record), index * size));
    return { data, shape: t === undefined ? shape : [records.length, ...shape] };
  };
  const gridChanges = records.some((record) => record.grid.p[0] !== grid.p[0]);
  const shape = hasAngles ? [...grid.shape] : [grid.p.length];
  return {
    ...(t !== undefined && { t: stacked((record) => Float64Array.of(record.t ?? NaN), []) }),
    p: gridChanges ? stacked((record) => record.grid.p, [grid.p.length]) : { data: grid.p },
    ...(hasAngles && { cos_theta: { data: grid.cosTheta }, phi: { data: grid.phi } }),
    ...Object.fromEntries(
      Object.keys(columns).map((name) => [name, stacked((record) => record.columns[name], shape)]),
    ),
  };
}

/** Writes CSV or HDF5, by the path's ending, whole or not at all. Of `attributes`, CSV keeps the physics. */
export async function writeStateFile(
  path: string,
  records: readonly StateRecord[],
  attributes: Readonly<Record<string, number | string>> = {},
): Promise<void> {
  parseOptions('writeStateFile', writeArguments, { path, records });
  const nf = flavoursOf(records[0].grid.plasma);
  const recorded = { ...attributes, ...(nf > 0 && { nf }) };
  const stored = records.map(bySpecies);
  if (formatOf(path) === 'csv')
    return writeAtomically(path, csvPieces(stored, physicsColumns(recorded)));
  await writeHdf5(path, {
    attributes: { ...recorded, ...STATE_FORMAT, ...(nf === 0 && { version: 1 }) },
    datasets: hdf5Datasets(stored),
  });
}
