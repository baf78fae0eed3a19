import type { ReactNode } from 'react';
import { GREY, MUTED } from '../design/colors.js';
import { SvgMathText } from '../design/math-text.js';
import { AxisTitle } from './axis-labels.js';
import { FONT_SIZE, layOutAxis, type ChartLayout } from './chart-layout.js';
import type { ColorKey, Points } from './chart-spec.js';
import { colorBarImage } from './color-scale.js';

const BAR_WIDTH = 10;

/** An image in a frame, stretched between the pixels `x` and `y`. */
export function Picture(props: Points & { href: string }): ReactNode {
  const [[left, right], [bottom, top]] = [props.x, props.y];
  const box = { x: left, y: top, width: right - left, height: bottom - top };
  return (
    <>
      <image {...box} href={props.href} preserveAspectRatio="none" imageRendering="pixelated" />
      <rect {...box} fill="none" stroke={GREY} />
    </>
  );
}

/** Stands to the right of a frame, in `COLOR_BAR_ROOM`. */
export function ColorBar({ label, colors, layout }: ColorKey & { layout: ChartLayout }): ReactNode {
  const left = layout.x.range[1] + 8;
  const scale = colors.log ? 'log' : 'linear';
  const axis = layOutAxis({ label, scale }, colors.domain, layout.y.range);
  const middle = (axis.range[0] + axis.range[1]) / 2;
  return (
    <g data-mark="color-bar" fontSize={FONT_SIZE} fill={MUTED}>
      <Picture href={colorBarImage(colors)} x={[left, left + BAR_WIDTH]} y={axis.range} />
      {axis.ticks.map(({ value, text }) => (
        <g key={value} transform={`translate(${left + BAR_WIDTH},${axis.toPixel(value)})`}>
          <path d="M0,0h3" stroke={GREY} />
          <text x={5} y={4}>
            <SvgMathText text={text} />
          </text>
        </g>
      ))}
      <AxisTitle text={label} place={`translate(${left + 72},${middle}) rotate(-90)`} />
    </g>
  );
}
