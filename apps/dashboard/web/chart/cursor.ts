import { minIndex } from 'd3-array';
import { isDrawable } from './axis-scale.js';
import type { ChartLayout } from './chart-layout.js';
import type { ChartSpec } from './chart-spec.js';
import type { Pixel } from './cursor-area.js';

/** A point of a chart. */
export interface Cursor {
  readonly series: number;
  readonly index: number;
}

/** The point nearest to a pixel. Thin lines and contours are background, so the others win a close call. */
export function nearestPoint(spec: ChartSpec, layout: ChartLayout, to: Pixel): Cursor | undefined {
  let nearest: Cursor | undefined;
  let least = Infinity;
  spec.series.forEach(({ x, y, style }, series) => {
    const handicap = style === 'thin' ? 3 : style === 'contours' ? 6 : 0;
    for (let index = 0; index < x.length; index++) {
      if (!isDrawable(x[index], spec.x) || !isDrawable(y[index], spec.y)) continue;
      const across = style === 'bars' ? 0 : layout.x.toPixel(x[index]) - to.x;
      const distance = Math.hypot(across, layout.y.toPixel(y[index]) - to.y) + handicap;
      if (distance < least) [nearest, least] = [{ series, index }, distance];
    }
  });
  return nearest;
}

/** Where a key takes the cursor, or undefined if it is not a key that moves it. */
export function moveCursor(spec: ChartSpec, key: string, from?: Cursor): Cursor | undefined {
  const filled = spec.series.flatMap(({ x }, series) => (x.length ? [series] : []));
  if (!filled.length || !/^(Arrow|Page|Home$|End$)/.test(key)) return undefined;
  const { series, index } = from ?? { series: filled[0], index: -1 };
  const { x } = spec.series[series];

  if (key === 'ArrowUp' || key === 'ArrowDown') {
    const place = filled.indexOf(series) + (key === 'ArrowDown' ? 1 : -1);
    const next = filled[(place + filled.length) % filled.length];
    const closest = minIndex(spec.series[next].x, (value) =>
      Math.abs(value - x[Math.max(index, 0)]),
    );
    return { series: next, index: Math.max(closest, 0) };
  }
  const page = Math.ceil(x.length / 10);
  const steps: Record<string, number> = {
    ArrowLeft: -1,
    ArrowRight: 1,
    PageUp: -page,
    PageDown: page,
    Home: -Infinity,
    End: Infinity,
  };
  return { series, index: Math.max(0, Math.min(index + steps[key], x.length - 1)) };
}
