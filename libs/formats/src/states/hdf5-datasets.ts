import { InputError } from '@ektlab/base';
import type { Hdf5File } from '@ektlab/io';
import type { ColumnChoice } from './column-choice.js';
import { columnsNamed, isForeignCoordinate, type Column } from './columns.js';

/** Version 2 adds quarks. Gluons alone are written as version 1, which every release reads. */
export const STATE_FORMAT = { format: 'ektlab-state', version: 2 } as const;
export const LAYOUT =
  'Store the datasets p and f[p], or p, cos_theta, phi and f[p, cos_theta, phi]';

export interface Stored {
  readonly name: string;
  readonly shape: readonly number[];
}

export type Datasets = Partial<Record<Column, Stored>> & Record<'p' | 'f', Stored>;

/** The dataset of each column: the one that the user chose, or the one so named in the root. */
export function findDatasets(file: Hdf5File, choice: ColumnChoice = new Map()): Datasets {
  const datasets: Partial<Datasets> = {};
  for (const [column, name] of choice) {
    if (typeof name === 'number') continue;
    const shape = file.shape(name);
    const remedy = 'Give --columns the path of each, as in p=grid/k,f=gluons';
    if (!shape) throw file.lacks(`dataset "${name}"`, remedy);
    datasets[column] = { name: name.replace(/^\//, ''), shape };
  }

  const names = file
    .names()
    .filter((name) => !Object.values(datasets).some((d) => d.name === name));
  for (const [i, column] of columnsNamed(names).entries()) {
    const name = names[i];
    const shape = column && typeof choice.get(column) !== 'string' && file.shape(name);
    if (!shape) continue;
    const other = datasets[column]?.name;
    if (other) {
      throw new InputError(
        `${file.path} has both "${other}" and "${name}". Pick one with --columns ${column}=${name}.`,
      );
    }
    datasets[column] = { name, shape };
  }

  const { p, f, f_q: fq } = datasets;
  if (f && fq && f.shape.join() !== fq.shape.join()) {
    const [gluons, quarks] = [f, fq].map(({ name, shape }) => `"${name}" is [${shape.join(', ')}]`);
    throw new InputError(`${file.path}: ${gluons}, but ${quarks}. Give both the same shape.`);
  }
  if (p && f && (datasets.cos_theta || !names.some(isForeignCoordinate)))
    return { ...datasets, p, f };
  const missing = p ? (f ? 'cos_theta' : 'f') : 'p';
  throw file.lacks(`dataset ${missing}`, `${LAYOUT}, or name one with --columns ${missing}=NAME`);
}
