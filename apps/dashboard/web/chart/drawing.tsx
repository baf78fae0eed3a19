import * as Plot from '@observablehq/plot';
import { memo, type ReactNode } from 'react';
import { GREY } from '../design/colors.js';
import { minorTicks } from './axis-scale.js';
import type { ChartLayout } from './chart-layout.js';
import type { Series } from './chart-spec.js';
import { marksOf } from './marks.js';

interface DrawingProps {
  readonly series: readonly Series[];
  readonly layout: ChartLayout;
}

/** Grid lines, and ticks that point inward on all four sides, as in a journal's figures. */
function axisMarks({ x, y }: ChartLayout): Plot.Markish {
  const [across, up] = [x, y].map(({ ticks }) => ticks.map(({ value }) => value));
  const grid = { stroke: 'var(--grid)', strokeOpacity: 1 };
  const ticks = { label: null, text: null, tickSize: -5, stroke: GREY };
  const minor = { ...ticks, tickSize: -2.5 };
  return [
    Plot.gridX(across, grid),
    Plot.gridY(up, grid),
    (['top', 'bottom'] as const).map((anchor) => [
      Plot.axisX(across, { ...ticks, anchor }),
      Plot.axisX(minorTicks(x), { ...minor, anchor }),
    ]),
    (['left', 'right'] as const).map((anchor) => [
      Plot.axisY(up, { ...ticks, anchor }),
      Plot.axisY(minorTicks(y), { ...minor, anchor }),
    ]),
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
    x: { type: x.scale, domain: x.domain },
    y: { type: y.scale, domain: y.domain },
    marks: [
      axisMarks(layout),
      series.map((one) => marksOf(one, layout)),
      Plot.frame({ stroke: GREY }),
    ],
  });
  // Plot names its groups for screen readers, but the chart is read through its cursor instead.
  for (const group of drawing.querySelectorAll('[aria-label]')) {
    group.setAttribute('data-mark', group.getAttribute('aria-label') ?? '');
    group.removeAttribute('aria-label');
  }
  return drawing;
}

/** Functions do not count: a scale follows from its ends, and a handler draws nothing. */
function isSame(a: unknown, b: unknown): boolean {
  if (Object.is(a, b) || typeof a === 'function') return true;
  if (typeof a !== 'object' || typeof b !== 'object' || !a || !b) return false;
  const [left, right] = [Object.values(a), Object.values(b)];
  return left.length === right.length && left.every((item, i) => isSame(item, right[i]));
}

/** The axes and the data. Views rebuild their series often, so it redraws only if they differ. */
export const Drawing = memo(function Drawing(props: DrawingProps): ReactNode {
  return <g ref={(group) => group?.replaceChildren(draw(props))} />;
}, isSame);
