import type { ReactNode } from 'react';
import { INK, MUTED } from '../design/colors.js';
import { SvgMathText } from '../design/math-text.js';
import { FONT_SIZE, pixelScale, type ChartLayout } from './chart-layout.js';
import type { ChartSpec } from './chart-spec.js';

/** All the text of a chart. Plot's own cannot hold exponents or subscripts. */
export function AxisLabels({ spec, layout }: { spec: ChartSpec; layout: ChartLayout }): ReactNode {
  const [[left, right], [bottom, top]] = [layout.x.range, layout.y.range];
  const [toX, toY] = [pixelScale(layout.x).apply, pixelScale(layout.y).apply];
  const [centre, middle] = [(left + right) / 2, (top + bottom) / 2];
  return (
    <g fill={MUTED} fontSize={FONT_SIZE} textAnchor="middle">
      <g data-ticks="x" transform={`translate(0,${bottom + 16})`}>
        {layout.x.ticks.map(({ value, text }) => (
          <text key={value} x={toX(value)}>
            <SvgMathText text={text} />
          </text>
        ))}
      </g>
      <g data-ticks="y" transform={`translate(${left - 6},4)`} textAnchor="end">
        {layout.y.ticks.map(({ value, text }) => (
          <text key={value} y={toY(value)}>
            <SvgMathText text={text} />
          </text>
        ))}
      </g>
      <g fill={INK} fontSize={FONT_SIZE + 1}>
        <text x={centre} y={layout.height - 5}>
          <SvgMathText text={spec.x.label} />
        </text>
        <text transform={`translate(12,${middle}) rotate(-90)`}>
          <SvgMathText text={spec.y.label} />
        </text>
      </g>
      {spec.series.every(({ x }) => !x.length) && (
        <text x={centre} y={middle}>
          Nothing to draw
        </text>
      )}
    </g>
  );
}
