import type { ReactNode } from 'react';
import { formatNumber } from '../design/format.js';
import { MathText } from '../design/math-text.js';
import type { Axis, ChartSpec, Cursor, Series } from './chart-spec.js';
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
export function Readout({ spec, cursor }: { spec: ChartSpec; cursor: Cursor }): ReactNode {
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
      {rows.map((series, row) => (
        <ReadoutRow
          key={row}
          series={series}
          label={series.name}
          value={valueText(series, index, spec.y)}
        />
      ))}
    </>
  );
}
