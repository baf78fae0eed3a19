import { InputError } from '@ektlab/base';
import type { Hdf5File } from '@ektlab/io';
import type { ColumnChoice } from './column-choice.js';
import { columnsNamed, isForeignCoordinate, type Column } from './columns.js';

export const STATE_FORMAT = { format: 'ektlab-state', version: 1 } as const;
export const LAYOUT =
  'Store the datasets p and f[p], or p, cos_theta, phi and f[p, cos_theta, phi]';

export interface Stored {
  readonly name: string;
  readonly shape: readonly number[];
}

export type Datasets = Partial<Record<Column, Stored>> & Record<'p' | 'f', Stored>;

function chosenDatasets(file: Hdf5File, choice?: ColumnChoice): Partial<Datasets> {
  const datasets: Partial<Datasets> = {};
  for (const [column, name] of choice ?? []) {
    if (typeof name === 'number') continue;
    const shape = file.shape(name);
    if (!shape) {
      throw new InputError(
        `${file.path} has no dataset "${name}": its root holds ${listed(file)}. ` +
          'Give --columns the path of each, as in p=grid/k,f=gluons.',
      );
    }
    datasets[column] = { name: name.replace(/^\//, ''), shape };
  }
  return datasets;
}

function listed(file: Hdf5File): string {
  return JSON.stringify(file.names().slice(0, 12));
}

/** The dataset of each column: the one that the user chose, or the one so named in the root. */
export function findDatasets(file: Hdf5File, choice?: ColumnChoice): Datasets {
  const chosen = chosenDatasets(file, choice);
  const datasets = { ...chosen };
  const names = file.names().filter((name) => !Object.values(chosen).some((d) => d.name === name));
  for (const [i, column] of columnsNamed(names).entries()) {
    const name = names[i];
    const shape = column && !(column in chosen) && file.shape(name);
    if (!shape) continue;
    const other = datasets[column]?.name;
    if (other) {
      throw new InputError(
        `${file.path} has both "${other}" and "${name}". Pick one with --columns ${column}=${name}.`,
      );
    }
    datasets[column] = { name, shape };
  }

  const { p, f } = datasets;
  if (!p || !f || (!datasets.cos_theta && names.some(isForeignCoordinate))) {
    const missing = p ? (f ? 'cos_theta' : 'f') : 'p';
    throw new InputError(
      `${file.path} has no dataset ${missing}: its root holds ${listed(file)}. ${LAYOUT}, or ` +
        `name one with --columns ${missing}=NAME.`,
    );
  }
  return { ...datasets, p, f };
}
