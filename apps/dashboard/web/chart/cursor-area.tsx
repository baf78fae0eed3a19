import {
  useState,
  type CSSProperties,
  type KeyboardEvent,
  type MouseEvent,
  type ReactNode,
} from 'react';
import { INK } from '../design/colors.js';
import { plainText } from '../design/math-text.js';
import type { ChartLayout } from './chart-layout.js';

export interface Pixel {
  readonly x: number;
  readonly y: number;
}

export interface CursorLook {
  readonly marker: ReactNode;
  readonly readout: ReactNode;
  /** Of the readout. */
  readonly place: CSSProperties;
}

interface CursorAreaProps<Cursor> {
  readonly kind: 'chart' | 'map';
  readonly subject: string;
  readonly layout: ChartLayout;
  /** The drawing, which is not made again when only the cursor moves. */
  readonly children: ReactNode;
  /** A live update may take away what was under the cursor. */
  exists(cursor: Cursor): boolean;
  under(pixel: Pixel): Cursor | undefined;
  /** Undefined if the key does not move the cursor. */
  afterKey(key: string, from?: Cursor): Cursor | undefined;
  lookOf(cursor: Cursor): CursorLook;
  onPick?(cursor: Cursor): void;
}

/** Holds a drawing with a cursor, which follows the pointer or the arrow keys. */
export function CursorArea<Cursor>(props: CursorAreaProps<Cursor>): ReactNode {
  const { layout, exists, under, afterKey, lookOf, onPick } = props;
  const [wanted, setCursor] = useState<Cursor>();
  const cursor = wanted !== undefined && exists(wanted) ? wanted : undefined;
  const look = cursor === undefined ? undefined : lookOf(cursor);

  function onPointer(event: MouseEvent): void {
    const next = under(pointerPlace(event));
    setCursor(next);
    if (next !== undefined && event.type === 'click') onPick?.(next);
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    if (event.key === 'Enter' && cursor !== undefined) onPick?.(cursor);
    if (event.key === 'Escape') setCursor(undefined);
    const next = afterKey(event.key, cursor);
    if (next === undefined) return;
    event.preventDefault();
    setCursor(next);
  }

  return (
    <div
      className="plot-area"
      role="application"
      aria-roledescription={props.kind}
      aria-label={`${plainText(props.subject)}. The arrow keys read out its values.`}
      tabIndex={0}
      onPointerMove={onPointer}
      onClick={onPointer}
      onMouseLeave={() => setCursor(undefined)}
      onBlur={() => setCursor(undefined)}
      onKeyDown={onKeyDown}
    >
      <svg className="drawing" width={layout.width} height={layout.height} aria-hidden>
        {props.children}
        <g className="screen-only" fill="none" stroke={INK}>
          {look?.marker}
        </g>
      </svg>
      <div className="readout" role="status" style={look?.place}>
        {look?.readout}
      </div>
    </div>
  );
}

/** In pixels from the corner of the element that takes the event. */
export function pointerPlace(event: MouseEvent): Pixel {
  const { left, top } = event.currentTarget.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}
