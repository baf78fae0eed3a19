import { InputError, sortedBy } from '@ektlab/base';
import { Option } from 'commander';

export interface SortOptions {
  readonly sort?: string;
  readonly reverse?: boolean;
}

/** For each key that `--sort` takes, a row's value. */
export type SortKeys<Row> = ReadonlyMap<string, (row: Row) => unknown>;

export function sortOptions(keys: string): Option[] {
  return [
    new Option('--sort <key>', `sort by ${keys}`),
    new Option('--reverse', 'in the opposite order'),
  ];
}

/** In rising order of the key. Rows without a value come last, either way. */
export function sorted<Row>(
  rows: readonly Row[],
  keys: SortKeys<Row>,
  { sort, reverse }: SortOptions,
): Row[] {
  if (sort === undefined || rows.length === 0) return reverse ? rows.toReversed() : [...rows];
  const valueOf = keys.get(sort);
  if (!valueOf) {
    throw new InputError(
      `--sort "${sort}" is no key. Choose from: ${[...keys.keys()].join(', ')}.`,
    );
  }
  return sortedBy(rows, valueOf, reverse);
}
