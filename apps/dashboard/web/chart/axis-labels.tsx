import type { ReactNode } from 'react';
import { INK, MUTED } from '../design/colors.js';
import { SvgMathText } from '../design/math-text.js';
import { FONT_SIZE, type AxisLayout, type ChartLayout } from './chart-layout.js';

export function AxisTitle({ text, place }: { text: string; place: string }): ReactNode {
  return (
    <text transform={place} textAnchor="middle" fill={INK} fontSize={FONT_SIZE + 1}>
      <SvgMathText text={text} />
    </text>
  );
}

/** All the text of a chart. Plot's own cannot hold exponents or subscripts. */
export function AxisLabels({
  x,
  y,
  height,
  isEmpty,
}: ChartLayout & { isEmpty?: boolean }): ReactNode {
  const [[left, right], [bottom, top]] = [x.range, y.range];
  const [centre, middle] = [(left + right) / 2, (top + bottom) / 2];
  const labelsOf = ({ ticks, toPixel }: AxisLayout, along: 'x' | 'y'): ReactNode =>
    ticks.map(({ value, text }) => (
      <text key={value} {...{ [along]: toPixel(value) }}>
        <SvgMathText text={text} />
      </text>
    ));
  return (
    <g fill={MUTED} fontSize={FONT_SIZE} textAnchor="middle">
      <g data-ticks="x" transform={`translate(0,${bottom + 16})`}>
        {labelsOf(x, 'x')}
      </g>
      <g data-ticks="y" transform={`translate(${left - 6},4)`} textAnchor="end">
        {labelsOf(y, 'y')}
      </g>
      <AxisTitle text={x.label} place={`translate(${centre},${height - 5})`} />
      <AxisTitle text={y.label} place={`translate(12,${middle}) rotate(-90)`} />
      {isEmpty && <text transform={`translate(${centre},${middle})`}>Nothing to draw</text>}
    </g>
  );
}
