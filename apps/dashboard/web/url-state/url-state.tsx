/** A view's state lives in the URL's fragment, which also works in a report opened from a file. */
import { useSyncExternalStore, type ReactNode } from 'react';
import { Select } from '../design/fields.js';
import { recall, remember, type UrlState } from './view-memory.js';

const listeners = new Set<() => void>();
let fragment = location.hash.slice(1);
let pendingWrite: number | undefined;

function stateOf(text: string): UrlState {
  return Object.fromEntries(new URLSearchParams(text));
}

remember(stateOf(fragment));

function publish(next: string): void {
  fragment = next;
  remember(stateOf(fragment));
  for (const listener of listeners) listener();
}

function subscribe(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

addEventListener('hashchange', () => {
  clearTimeout(pendingWrite);
  publish(location.hash.slice(1));
});

function linkTo(state: UrlState): string {
  const entries = Object.entries(state).flatMap(([key, value]) =>
    value === undefined ? [] : [[key, value]],
  );
  return `#${new URLSearchParams(entries)}`;
}

/**
 * Makes links to another view or experiment, which is found as it was left. A link that sets keys of
 * the view's own starts it afresh with those.
 */
export function useViewLink(): typeof linkTo {
  const { view, experiment } = stateOf(useSyncExternalStore(subscribe, () => fragment));
  return (state) => linkTo(recall({ view, experiment, ...state }));
}

/** Changes some keys, without a new entry in the history. `undefined` removes its key. */
export function updateUrlState(change: UrlState): void {
  const link = linkTo({ ...stateOf(fragment), ...change });
  publish(link.slice(1));
  clearTimeout(pendingWrite);
  try {
    history.replaceState(null, '', link);
  } catch {
    // Safari and Firefox refuse a burst of changes, such as a long drag makes.
    pendingWrite = window.setTimeout(() => updateUrlState({}), 1000);
  }
}

export function useUrlState(key: string, fallback = ''): [string, (value: string) => void] {
  const value = useSyncExternalStore(subscribe, () => new URLSearchParams(fragment).get(key));
  return [
    value ?? fallback,
    (next) => updateUrlState({ [key]: next === fallback ? undefined : next }),
  ];
}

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

/** A position from 0 to `count` − 1, whatever the URL holds. */
export function useUrlIndex(
  key: string,
  count: number,
  fallback: number,
): [number, (index: number) => void] {
  const [text, setText] = useUrlState(key);
  const wanted = /^\d+$/.test(text) ? Number(text) : fallback;
  return [Math.max(0, Math.min(wanted, count - 1)), (index) => setText(String(index))];
}
