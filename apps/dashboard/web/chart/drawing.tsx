import * as Plot from '@observablehq/plot';
import { memo, type ReactNode } from 'react';
import { MUTED } from '../design/colors.js';
import { FONT_SIZE, type AxisLayout, type ChartLayout } from './chart-layout.js';
import type { Series } from './chart-spec.js';
import { marksOf } from './marks.js';

interface DrawingProps {
  readonly series: readonly Series[];
  readonly layout: ChartLayout;
}

const FRAME = 'var(--frame)';

const SIDES = {
  x: { grid: Plot.gridX, axis: Plot.axisX, near: 'bottom', far: 'top' },
  y: { grid: Plot.gridY, axis: Plot.axisY, near: 'left', far: 'right' },
} as const;

/** Ticks point inward on all four sides, as in a journal's figures. */
function axisMarks({ ticks }: AxisLayout, name: 'x' | 'y'): Plot.Markish {
  const values = ticks.map(({ value }) => value);
  const { near, far } = SIDES[name];
  const [grid, axis]: ((data: number[], options: Plot.AxisOptions) => Plot.Markish)[] = [
    SIDES[name].grid,
    SIDES[name].axis,
  ];
  const style = { label: null, tickSize: -4, stroke: FRAME, fill: MUTED };
  return [
    grid(values, { stroke: 'var(--grid)', strokeOpacity: 1 }),
    axis(values, { ...style, anchor: near, tickPadding: 10, text: ticks.map(({ text }) => text) }),
    axis(values, { ...style, anchor: far, text: null }),
  ];
}

function draw({ series, layout }: DrawingProps): Element {
  const { width, height, x, y } = layout;
  const drawing = Plot.plot({
    width,
    height,
    marginLeft: x.range[0],
    marginRight: width - x.range[1],
    marginTop: y.range[1],
    marginBottom: height - y.range[0],
    style: { fontSize: `${FONT_SIZE}px`, fontFamily: 'inherit' },
    x: { type: x.type, domain: x.domain },
    y: { type: y.type, domain: y.domain },
    marks: [
      axisMarks(x, 'x'),
      axisMarks(y, 'y'),
      series.map((one) => marksOf(one, layout)),
      Plot.frame({ stroke: FRAME }),
    ],
  });
  // Plot names its groups for screen readers, but the chart is read through its cursor instead.
  for (const group of drawing.querySelectorAll('[aria-label]')) {
    group.setAttribute('data-mark', group.getAttribute('aria-label') ?? '');
    group.removeAttribute('aria-label');
  }
  return drawing;
}

function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b)) return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  const [left, right] = [Object.values(a), Object.values(b)];
  return left.length === right.length && left.every((item, i) => isSame(item, right[i]));
}

/** The axes and the data. Views rebuild their series often, so it redraws only if they differ. */
export const Drawing = memo(function Drawing(props: DrawingProps): ReactNode {
  return <g ref={(group) => group?.replaceChildren(draw(props))} />;
}, isSame);
