import * as Plot from '@observablehq/plot';
import { INK } from '../design/colors.js';
import { isDrawable } from './axis-scale.js';
import type { ChartLayout } from './chart-layout.js';
import type { Series, SeriesStyle } from './chart-spec.js';
import { cellMark, contourMark } from './map-marks.js';
import { svgElement } from './saved-svg.js';

export const BAND_OPACITY = 0.2;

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

/** Past this many markers, an element for each would take seconds. */
const CROWD = 500;

/** Small markers as one path, with one for each pixel that has any. A gap is NaN. */
function crowdMark({ style, color, x, y }: Series, layout: ChartLayout): Plot.Markish {
  const pixelOf = (i: number): string =>
    `M${Math.round(layout.x.toPixel(x[i]))},${Math.round(layout.y.toPixel(y[i]))}`;
  const pixels = new Set(x.flatMap((value, i) => (Number.isNaN(value + y[i]) ? [] : pixelOf(i))));
  const sign = style === 'dots' ? 'h0' : 'm-2,-2l4,4m0,-4l-4,4';
  return () =>
    svgElement('path', {
      d: [...pixels].map((pixel) => pixel + sign).join(''),
      stroke: color,
      'stroke-width': style === 'dots' ? 3.6 : 1,
      'stroke-linecap': 'round',
      'data-mark': 'crowd',
    });
}

/** The marks that draw a series. Values that an axis cannot hold leave gaps. */
export function marksOf(series: Series, layout: ChartLayout): Plot.Markish {
  const { style, color, opacity = 1 } = series;
  if (layout.z && (style === 'cells' || style === 'contours'))
    return (style === 'cells' ? cellMark : contourMark)(series, layout, layout.z.colors);

  const x = series.x.map((value) => (isDrawable(value, layout.x) ? value : NaN));
  const y = series.y.map((value) => (isDrawable(value, layout.y) ? value : NaN));
  if ((style === 'dots' || style === 'crosses') && x.length > CROWD)
    return crowdMark({ ...series, x, y }, layout);
  // On a map, a marker needs an edge to show against every colour.
  const edge = layout.z && { stroke: '#fff', strokeWidth: 1 };
  const common = { x, y, opacity, clip: true };
  const around = (half: readonly number[]): { x: number[]; y1: number[]; y2: number[] } => ({
    x,
    y1: y.map((value, i) => Math.max(value - half[i], layout.y.domain[0])),
    y2: y.map((value, i) => Math.min(value + half[i], layout.y.domain[1])),
  });
  const spread = [
    series.band &&
      Plot.areaY(x, { ...around(series.band), fill: color, opacity: BAND_OPACITY, clip: true }),
    series.error && Plot.ruleX(x, { ...around(series.error), stroke: color, clip: true }),
  ];

  switch (style) {
    case 'dots':
      return [spread, Plot.dot(x, { ...common, ...edge, fill: color, r: 3 })];
    case 'rings':
      return [spread, Plot.dot(x, { ...common, stroke: color, r: 5 })];
    case 'crosses':
      return Plot.dot(x, { ...common, stroke: color, symbol: 'times', r: 3.5 });
    case 'bars': {
      const [y1, y2] = [-0.3, 0.3].map((offset) => y.map((value) => value + offset));
      const [from, to] = [-1, 1].map((side) =>
        x.map((value, i) => value + side * (series.error?.[i] ?? NaN)),
      );
      return [
        Plot.rect(x, { x1: x.map(() => 0), x2: x, y1, y2, fill: color, opacity }),
        series.error &&
          Plot.ruleY(y, { y, x1: from, x2: to, stroke: INK, strokeWidth: 1.5, clip: true }),
      ];
    }
    default: {
      const curve = style === 'step' ? 'step-after' : 'linear';
      const isGap = (i: number): boolean => !Number.isFinite(x[i] + y[i]);
      const lone = y.map((value, i) => (isGap(i - 1) && isGap(i + 1) ? value : NaN));
      const dots = style === 'joined' ? { y, r: 3 } : { y: lone, r: 2 };
      return [
        spread,
        Plot.line(x, { ...common, ...STROKES[style], stroke: color, curve }),
        dots.y.some(Number.isFinite) ? Plot.dot(x, { ...common, ...dots, fill: color }) : null,
      ];
    }
  }
}
