import type { ReactNode } from 'react';
import { Select } from '../design/fields.js';
import { useUrlState } from './url-state.js';

interface Naming<T> {
  /** An item's name in the URL, and its text in the list. Strings are their own. */
  readonly nameOf?: (item: T) => string;
  readonly textOf?: (item: T) => string;
  /** The name to take if the URL has none. */
  readonly usual?: string;
}

/** The item that the URL names under `key`, or else the first, and the list to choose it from. */
export function useUrlSelect<T>(
  key: string,
  label: string,
  items: readonly T[],
  { nameOf = String, textOf = nameOf, usual }: Naming<T> = {},
): [T, ReactNode] {
  const [wanted, choose] = useUrlState(key, usual);
  const item = items.find((each) => nameOf(each) === wanted) ?? items[0];
  const options = items.map((each) => [nameOf(each), textOf(each)] as const);
  return [
    item,
    items.length > 0 && (
      <Select label={label} value={nameOf(item)} options={options} onChange={choose} />
    ),
  ];
}
