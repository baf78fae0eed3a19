import type { HTMLAttributes, KeyboardEvent, MouseEvent, ReactNode } from 'react';
import { plainText } from '../design/math-text.js';

interface CursorAreaProps<Cursor> extends Pick<
  HTMLAttributes<HTMLElement>,
  'onClick' | 'children'
> {
  readonly kind: 'chart' | 'map';
  readonly subject: string;
  setCursor(cursor: Cursor | undefined): void;
  under(event: MouseEvent): Cursor | undefined;
  /** Undefined if the key does not move the cursor. */
  afterKey(key: string): Cursor | undefined;
}

/** Holds a drawing with a cursor, which follows the pointer or the arrow keys. */
export function CursorArea<Cursor>(props: CursorAreaProps<Cursor>): ReactNode {
  const { kind, subject, setCursor, under, afterKey, ...rest } = props;

  function onKeyDown(event: KeyboardEvent): void {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === 'Escape') setCursor(undefined);
    const next = afterKey(event.key);
    if (next === undefined) return;
    event.preventDefault();
    setCursor(next);
  }

  return (
    <div
      {...rest}
      className="plot-area"
      role="application"
      aria-roledescription={kind}
      aria-label={`${plainText(subject)}. The arrow keys read out its values.`}
      tabIndex={0}
      onPointerMove={(event) => setCursor(under(event))}
      onMouseLeave={() => setCursor(undefined)}
      onBlur={() => setCursor(undefined)}
      onKeyDown={onKeyDown}
    />
  );
}

/** In pixels from the corner of the element that takes the event. */
export function pointerPlace(event: MouseEvent): { x: number; y: number } {
  const { left, top } = event.currentTarget.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}
