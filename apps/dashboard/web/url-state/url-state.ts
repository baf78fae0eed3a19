/** A view's state lives in the URL's fragment, which also works in a report opened from a file. */
import { useSyncExternalStore } from 'react';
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

/** The item that the URL names, or else the first. */
export function useUrlChoice<T>(
  key: string,
  items: readonly T[],
  nameOf: (item: T) => string,
): [T, (name: string) => void] {
  const [name, setName] = useUrlState(key);
  return [items.find((item) => nameOf(item) === name) ?? items[0], setName];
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

/** Whole numbers that are picked one by one. */
export function useUrlPicks(key: string): {
  numbers: number[];
  toggle(number: number): void;
  clear(): void;
} {
  const [text, setText] = useUrlState(key);
  const numbers = [...new Set(text.match(/\d+/g)?.map(Number))];
  return {
    numbers,
    toggle(number) {
      const others = numbers.filter((other) => other !== number);
      setText((numbers.includes(number) ? others : [...others, number]).join());
    },
    clear: () => setText(''),
  };
}
