import type { ReactNode } from 'react';
import { Input } from '../design/fields.js';
import { formatCount } from '../design/format.js';
import { useUrlState } from '../url-state/url-state.js';

/** The box for the URL's `filter`, after the count of the rows that pass it. */
export function FilterBox(props: {
  count?: { readonly shown: number; readonly total: number };
  noun: string;
  example: string;
}): ReactNode {
  const { count, noun, example } = props;
  const [text, setText] = useUrlState('filter');
  return (
    <>
      {count && (
        <span className="muted" role="status">
          {count.shown.toLocaleString('en')} of {formatCount(count.total, noun)}
        </span>
      )}
      <Input
        label="Filter"
        type="search"
        size={26}
        placeholder={example}
        value={text}
        onChange={setText}
      />
    </>
  );
}
