/** The URL holds the view on show. What the other views held when they were left is kept here. */

export type UrlState = Readonly<Record<string, string | undefined>>;

const STORAGE_KEY = 'ektlab-views';
const FIRST_VIEW = 'experiments';
/** These keep their settings when another experiment is chosen. */
const WORKSPACE_VIEWS = [FIRST_VIEW, 'compare', 'events', 'try'];

/** A browser may deny storage, and the memory then lasts until the page is loaded again. */
function stored(): [string, UrlState][] {
  try {
    return JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? '[]');
  } catch {
    return [];
  }
}

const memory = new Map(stored());

addEventListener('pagehide', () => {
  try {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify([...memory]));
  } catch {
    // As above.
  }
});

/** A key belongs to all views, to the views of one experiment, or to one view. */
function scopesOf({ view = FIRST_VIEW, experiment }: UrlState): [string, string, string] {
  const own = WORKSPACE_VIEWS.includes(view) ? view : `${view} of ${experiment}`;
  return ['all', `trials of ${experiment}`, own];
}

function scopeOf(key: string): number | undefined {
  if (key === 'view' || key === 'experiment') return undefined;
  return key === 'compare' ? 0 : key.startsWith('trials.') ? 1 : 2;
}

export function remember(state: UrlState): void {
  scopesOf(state).forEach((scope, place) => {
    const entries = Object.entries(state).filter(([key]) => scopeOf(key) === place);
    memory.set(scope, Object.fromEntries(entries));
  });
}

/** The state of a view as it was left, unless `wanted` sets keys of the view's own. */
export function recall(wanted: UrlState): UrlState {
  const [all, picks, own] = scopesOf(wanted).map((scope) => memory.get(scope));
  const isFresh = Object.keys(wanted).some((key) => scopeOf(key) === 2);
  const { experiment, view } = wanted;
  return { experiment, view, ...all, ...picks, ...(isFresh ? {} : own), ...wanted };
}
