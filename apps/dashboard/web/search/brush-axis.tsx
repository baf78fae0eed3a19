import { useState, type KeyboardEvent, type PointerEvent, type ReactNode } from 'react';
import { FONT_SIZE } from '../chart/chart-layout.js';
import type { Domain } from '../chart/chart-spec.js';
import { INK, MUTED } from '../design/colors.js';
import { formatNumber } from '../design/format.js';
import { SvgMathText } from '../design/math-text.js';
import { LEVELS, onAxis, type ParallelAxis } from './parallel-axes.js';

interface BrushAxisProps {
  readonly axis: ParallelAxis;
  readonly range?: Domain;
  /** Raises its title, clear of its neighbours'. */
  readonly raised: boolean;
  onBrush(range: Domain | undefined): void;
}

const { top, bottom, absent } = LEVELS;
const KEY_STEPS: Readonly<Record<string, number>> = {
  ArrowUp: -0.05,
  ArrowRight: -0.05,
  ArrowDown: 0.05,
  ArrowLeft: 0.05,
  PageUp: -0.25,
  PageDown: 0.25,
  Home: 1,
  End: -1,
};
/** Keeps a label clear of the lines behind it. */
const HALO = { stroke: 'var(--panel)', strokeWidth: 3, paintOrder: 'stroke' };
const BRUSH = { fill: 'var(--accent)', fillOpacity: 0.25, stroke: 'var(--accent)' };
/** A drag shorter than this many pixels is a click, which clears the brush. */
const CLICK = 3;

/** One axis, brushed by a drag along it or with the keys on its two handles. */
export function BrushAxis({ axis, range, raised, onBrush }: BrushAxisProps): ReactNode {
  const { field, x, ticks, toPixel, fromPixel } = axis;
  const [drag, setDrag] = useState<Domain>();
  const ends = drag ?? (range ? [toPixel(range[0]), toPixel(range[1])] : [bottom, top]);

  function commit([a, b]: readonly number[]): void {
    const [lower, upper] = [Math.max(a, b), Math.min(a, b)];
    const isWhole = lower > bottom - 0.5 && upper < top + 0.5;
    onBrush(isWhole ? undefined : [fromPixel(lower), fromPixel(upper)]);
  }

  function pixelOf(event: PointerEvent<SVGElement>): number {
    return onAxis(
      event.clientY - (event.currentTarget.ownerSVGElement?.getBoundingClientRect().top ?? 0),
    );
  }

  function onPointerDown(event: PointerEvent<SVGElement>): void {
    event.currentTarget.setPointerCapture(event.pointerId);
    const pixel = pixelOf(event);
    const grabbed = ends.findIndex((end) => range && Math.abs(end - pixel) <= 2 * CLICK);
    setDrag([grabbed < 0 ? pixel : ends[1 - grabbed], pixel]);
  }

  function onPointerUp(): void {
    if (drag) commit(Math.abs(drag[0] - drag[1]) < CLICK ? [bottom, top] : drag);
    setDrag(undefined);
  }

  function onKeyDown(event: KeyboardEvent, end: number): void {
    if (event.key === 'Escape') onBrush(undefined);
    if (!(event.key in KEY_STEPS)) return;
    event.preventDefault();
    const moved = onAxis(ends[end] + KEY_STEPS[event.key] * (bottom - top));
    commit(end === 0 ? [Math.max(moved, ends[1]), ends[1]] : [ends[0], Math.min(moved, ends[0])]);
  }

  return (
    <g transform={`translate(${x},0)`} fontSize={FONT_SIZE}>
      <g aria-hidden>
        <text y={raised ? 11 : 24} fill={INK} textAnchor="middle" fontWeight={600}>
          {field.label}
        </text>
        <path
          d={`M0,${top}V${bottom}${ticks.map(({ value }) => `M0,${toPixel(value)}h-4`).join('')}`}
          stroke={INK}
        />
        <g fill={INK} textAnchor="end" strokeLinejoin="round" {...HALO}>
          {ticks.map(({ value, text }) => (
            <text key={value} x={-8} y={toPixel(value) + 4}>
              <SvgMathText text={text} />
            </text>
          ))}
          {axis.hasAbsent && (
            <text x={-8} y={absent + 4} fill={MUTED}>
              none
            </text>
          )}
        </g>
        {(drag ?? range) && <path d={`M-6,${ends[0]}h12V${ends[1]}h-12Z`} {...BRUSH} />}
      </g>
      <g className="screen-only">
        {['Least', 'Greatest'].map((word, end) => (
          <rect
            key={word}
            className="brush-handle"
            x={-6}
            y={ends[end] - 2}
            width={12}
            height={4}
            tabIndex={0}
            role="slider"
            aria-label={`${word} ${field.label}`}
            aria-orientation="vertical"
            aria-valuemin={fromPixel(bottom)}
            aria-valuemax={fromPixel(top)}
            aria-valuenow={fromPixel(ends[end])}
            aria-valuetext={
              field.categories?.[(end ? Math.floor : Math.ceil)(fromPixel(ends[end]))] ??
              formatNumber(fromPixel(ends[end]))
            }
            onKeyDown={(event) => onKeyDown(event, end)}
          />
        ))}
        <rect
          className="brush-track"
          x={-14}
          y={top - 6}
          width={28}
          height={bottom - top + 12}
          onPointerDown={onPointerDown}
          onPointerMove={(event) => drag && setDrag([drag[0], pixelOf(event)])}
          onPointerUp={onPointerUp}
          onPointerCancel={() => setDrag(undefined)}
        />
      </g>
    </g>
  );
}
