import * as Plot from '@observablehq/plot';
import { signedColor } from '../design/colors.js';
import { isDrawable } from './axis-scale.js';
import type { ChartLayout } from './chart-layout.js';
import type { Series, SeriesStyle } from './chart-spec.js';

export const STROKES: Partial<
  Record<SeriesStyle, { strokeWidth: number; strokeOpacity?: number; strokeDasharray?: string }>
> = {
  line: { strokeWidth: 1.8 },
  wide: { strokeWidth: 4, strokeOpacity: 0.42 },
  joined: { strokeWidth: 1.5 },
  step: { strokeWidth: 1.75 },
  thin: { strokeWidth: 1 },
  dashed: { strokeWidth: 1.5, strokeDasharray: '4,4' },
  dotted: { strokeWidth: 1.4, strokeDasharray: '0.5,3.5' },
};

/** A map's least and greatest values, which get the full colour of their sign. */
export function colorLimits(z: readonly number[]): [number, number] {
  return [Math.min(0, ...z), Math.max(0, ...z)];
}

/** Each node's cell reaches half way to its neighbours, and the outer ones to the frame. */
function cellEdges(nodes: readonly number[], [low, high]: readonly number[]): [number[], number[]] {
  const sorted = [...new Set(nodes)].sort((a, b) => a - b);
  const edges = [low, ...sorted.slice(1).map((node, i) => (node + sorted[i]) / 2), high];
  const places = nodes.map((node) => sorted.indexOf(node));
  return [places.map((i) => edges[i]), places.map((i) => edges[i + 1])];
}

function cellMark({ x, y, z = [] }: Series, layout: ChartLayout): Plot.Markish {
  const [least, greatest] = colorLimits(z);
  const [x1, x2] = cellEdges(x, layout.x.domain);
  const [y1, y2] = cellEdges(y, layout.y.domain);
  const colors = z.map((value) => signedColor(value && value / (value < 0 ? -least : greatest)));
  return Plot.rect(z, {
    ...{ x1, x2, y1, y2 },
    fill: { value: colors.map(({ color }) => color), scale: null },
    fillOpacity: { value: colors.map(({ opacity }) => opacity), scale: null },
    shapeRendering: 'crispEdges',
  });
}

/** The marks that draw a series. Values that an axis cannot hold leave gaps. */
export function marksOf(series: Series, layout: ChartLayout): Plot.Markish {
  const { style, color, opacity = 1 } = series;
  if (style === 'cells') return cellMark(series, layout);

  const x = series.x.map((value) => (isDrawable(value, { scale: layout.x.type }) ? value : NaN));
  const y = series.y.map((value) => (isDrawable(value, { scale: layout.y.type }) ? value : NaN));
  const common = { x, y, opacity, clip: true };
  const around = (half: readonly number[]): { x: number[]; y1: number[]; y2: number[] } => ({
    x,
    y1: y.map((value, i) => Math.max(value - half[i], layout.y.domain[0])),
    y2: y.map((value, i) => Math.min(value + half[i], layout.y.domain[1])),
  });
  const spread = [
    series.band && Plot.areaY(x, { ...around(series.band), fill: color, opacity: 0.2, clip: true }),
    series.error && Plot.ruleX(x, { ...around(series.error), stroke: color, clip: true }),
  ];

  switch (style) {
    case 'dots':
      return [spread, Plot.dot(x, { ...common, fill: color, r: x.length > 500 ? 1.8 : 3 })];
    case 'joined':
      return [
        Plot.line(x, { ...common, ...STROKES.joined, stroke: color }),
        Plot.dot(x, { ...common, fill: color, r: 3 }),
      ];
    case 'rings':
      return [spread, Plot.dot(x, { ...common, stroke: color, r: 5 })];
    case 'crosses':
      return Plot.dot(x, {
        ...common,
        stroke: color,
        symbol: 'times',
        r: x.length > 500 ? 2 : 3.5,
      });
    case 'bars': {
      const [y1, y2] = [-0.3, 0.3].map((offset) => y.map((value) => value + offset));
      return Plot.rect(x, { x1: x.map(() => 0), x2: x, y1, y2, fill: color });
    }
    default: {
      const curve = style === 'step' ? 'step-after' : 'linear';
      const isGap = (i: number): boolean => !Number.isFinite(x[i] + y[i]);
      const lone = y.map((value, i) => (isGap(i - 1) && isGap(i + 1) ? value : NaN));
      return [
        spread,
        Plot.line(x, { ...common, ...STROKES[style], stroke: color, curve }),
        lone.some(Number.isFinite) ? Plot.dot(x, { ...common, y: lone, fill: color, r: 2 }) : null,
      ];
    }
  }
}
