import type { ReactNode } from 'react';
import { formatNumber } from '../design/format.js';
import { MathText } from '../design/math-text.js';
import { isDrawable } from './axis-scale.js';
import type { ChartLayout } from './chart-layout.js';
import type { Axis, ChartSpec, Series } from './chart-spec.js';
import type { CursorLook } from './cursor-area.js';
import type { Cursor } from './cursor.js';
import { Swatch } from './legend.js';

const DIGITS = 5;
const MOST_ROWS = 4;

function onAxis(value: number, axis: Axis): string {
  return axis.categories?.[value] ?? formatNumber(value, DIGITS);
}

function valueText(series: Series, index: number, axis: Axis): string {
  if (series.style === 'bars') return onAxis(series.y[index], axis);
  const error = series.error?.[index] ?? series.band?.[index];
  const value = series.z ? formatNumber(series.z[index], DIGITS) : onAxis(series.y[index], axis);
  return error === undefined ? value : `${value} ± ${formatNumber(error, 2)}`;
}

export function ReadoutRow(props: { label: string; value: string; series?: Series }): ReactNode {
  return (
    <div>
      <span>
        {props.series && <Swatch entry={props.series} />} <MathText text={props.label} />
      </span>{' '}
      <b>{props.value}</b>
    </div>
  );
}

/** The values at the cursor: those of its series, and of the others too if they are few. */
function readoutAt(spec: ChartSpec, cursor: Cursor): ReactNode {
  const { index } = cursor;
  const chosen = spec.series[cursor.series];
  const x = chosen.x[index];
  const level = spec.series.filter((other) => !other.labels && other.x[index] === x);
  const rows = level.includes(chosen) && level.length <= MOST_ROWS ? level : [chosen];
  const error =
    chosen.style === 'bars' && chosen.error ? ` ± ${formatNumber(chosen.error[index], 2)}` : '';
  return (
    <>
      {chosen.labels && <strong>{chosen.labels[index]}</strong>}
      <ReadoutRow label={spec.x.label} value={onAxis(x, spec.x) + error} />
      {chosen.z && <ReadoutRow label={spec.y.label} value={onAxis(chosen.y[index], spec.y)} />}
      {rows.map((one, row) => (
        <ReadoutRow key={row} series={one} label={one.name} value={valueText(one, index, spec.y)} />
      ))}
    </>
  );
}

export function cursorLook(spec: ChartSpec, layout: ChartLayout, cursor: Cursor): CursorLook {
  const [[left, right], [bottom, top]] = [layout.x.range, layout.y.range];
  const chosen = spec.series[cursor.series];
  const [x, y] = [chosen.x[cursor.index], chosen.y[cursor.index]];
  const across = isDrawable(x, spec.x) ? layout.x.toPixel(x) : left;
  return {
    marker: (
      <>
        <path d={`M${across},${top}V${bottom}`} opacity={0.25} />
        {isDrawable(y, spec.y) && <circle cx={across} cy={layout.y.toPixel(y)} r={4.5} />}
      </>
    ),
    readout: readoutAt(spec, cursor),
    place: across > (left + right) / 2 ? { left: left + 8 } : { right: layout.width - right + 8 },
  };
}
