import * as Plot from '@observablehq/plot';
import { sort } from 'd3-array';
import type { AxisLayout, ChartLayout } from './chart-layout.js';
import type { Series } from './chart-spec.js';
import { colorOf, type ColorScale } from './color-scale.js';

const CONTOUR_BANDS = 12;

/** Each node's cell reaches half way to its neighbours, and the outer ones to the frame. */
function cellEdges(nodes: readonly number[], axis: AxisLayout): [number[], number[]] {
  const [low, high] = axis.domain;
  const sorted = sort(new Set(nodes));
  const middle = (a: number, b: number): number =>
    axis.scale === 'log' ? Math.sqrt(a * b) : (a + b) / 2;
  const edges = [low, ...sorted.slice(1).map((node, i) => middle(node, sorted[i])), high];
  const places = nodes.map((node) => sorted.indexOf(node));
  return [places.map((i) => edges[i]), places.map((i) => edges[i + 1])];
}

export function cellMark(series: Series, layout: ChartLayout, colors: ColorScale): Plot.Markish {
  const { x, y, z = [] } = series;
  const [x1, x2] = cellEdges(x, layout.x);
  const [y1, y2] = cellEdges(y, layout.y);
  return Plot.rect(z, {
    ...{ x1, x2, y1, y2 },
    fill: { value: z.map((value) => colorOf(value, colors)), scale: null },
    shapeRendering: 'crispEdges',
  });
}

/** Bands of equal width along the colour bar, each in the colour of its middle. */
export function contourMark(series: Series, layout: ChartLayout, colors: ColorScale): Plot.Markish {
  const { x, y, z = [] } = series;
  const [[x1, x2], [y1, y2]] = [layout.x.domain, layout.y.domain];
  const stretch = colors.log ? Math.log : Number;
  const [low, high] = colors.domain.map((end) => stretch(end));
  const levels = z.map((value) => (CONTOUR_BANDS * (stretch(value) - low)) / (high - low));
  const bands: ColorScale = { domain: [0, CONTOUR_BANDS] };
  const side = Math.sqrt(z.length);
  return Plot.contour(levels, {
    // Without `x` and `y`, Plot would space the values evenly in their own units, even on a log axis.
    ...{ x, y, x1, x2, y1, y2, width: side, height: side },
    value: Plot.identity,
    // The lowest band must hold the least value, whatever the rounding.
    thresholds: Array.from({ length: CONTOUR_BANDS }, (_, band) => band || -1e-6),
    fill: { value: ({ value }) => colorOf(value + 0.5, bands), scale: null },
    stroke: '#fff',
    strokeOpacity: 0.3,
    strokeWidth: 0.6,
    clip: true,
  });
}
