import type { ReactNode } from 'react';
import { COLOR_COUNT } from '../design/colors.js';
import { Notice } from '../design/layout.js';
import { useUrlIndex } from '../url-state/url-state.js';

/**
 * As many items at a time as there are colours. If there are more, `pager` says so and leads to the
 * others. `plural` names them, as in "picked trials".
 */
export function usePages<T>(
  key: string,
  items: readonly T[],
  plural: string,
): { shown: readonly T[]; pager: ReactNode } {
  const count = Math.ceil(items.length / COLOR_COUNT);
  const [page, setPage] = useUrlIndex(key, count, 0);
  const first = page * COLOR_COUNT;
  const shown = items.slice(first, first + COLOR_COUNT);
  const range = shown.length > 1 ? `${first + 1} to ${first + shown.length}` : first + 1;
  const pager = count > 1 && (
    <Notice>
      <p>
        Showing {range} of the {items.length} {plural}.{' '}
        <button disabled={page === 0} onClick={() => setPage(page - 1)}>
          Previous
        </button>{' '}
        <button disabled={page === count - 1} onClick={() => setPage(page + 1)}>
          Next
        </button>
      </p>
    </Notice>
  );
  return { shown, pager };
}
