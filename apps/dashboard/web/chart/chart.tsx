import type { ReactNode } from 'react';
import { formatCount } from '../design/format.js';
import { useUrlState } from '../url-state/url-state.js';
import { isDrawable } from './axis-scale.js';
import {
  pointsWithin,
  type Axis,
  type ChartSpec,
  type Cursor,
  type LegendEntry,
} from './chart-spec.js';
import { chartRows } from './csv.js';
import { Figure } from './figure.js';
import { spreadEntries } from './legend.js';
import { PlotArea } from './plot-area.js';
import { isCut } from './vertical-domain.js';

interface ChartProps extends ChartSpec {
  /** Names the chart's settings in the URL. Charts that share it switch scales together. */
  readonly id: string;
  readonly title: string;
  readonly note?: string;
  readonly height?: number;
  /** Entries that follow those of the series. */
  readonly legend?: readonly LegendEntry[];
  /** Shown beside the title. */
  readonly controls?: ReactNode;
  onPick?(point: Cursor): void;
}

function useScaleSwitch(id: string, name: 'x' | 'y', axis: Axis): [Axis, ReactNode] {
  const [chosen, choose] = useUrlState(`${id}.${name}`, axis.scale);
  if (!axis.scale) return [axis, null];
  const log = chosen === 'log';
  return [
    { ...axis, scale: log ? 'log' : 'linear' },
    <button key={name} aria-pressed={log} onClick={() => choose(log ? 'linear' : 'log')}>
      log {name}
    </button>,
  ];
}

/** Says which values are missing from the drawing, so that a gap never passes for good news. */
function gapNote({ x, y: axis, series }: ChartSpec): string {
  const gaps = series
    .flatMap((one) => pointsWithin(one, x).map((i) => one.y[i]))
    .filter((value) => !isDrawable(value, axis));
  const kinds = {
    NaN: gaps.filter(Number.isNaN).length,
    infinite: gaps.filter((value) => Math.abs(value) > 1 && !isDrawable(value, {})).length,
    'at or below zero': gaps.filter((value) => isDrawable(value, {})).length,
  };
  const parts = Object.entries(kinds).flatMap(([kind, count]) => (count ? `${count} ${kind}` : []));
  return gaps.length ? `${formatCount(gaps.length, 'value')} not drawn: ${parts.join(', ')}.` : '';
}

function cutNote(spec: ChartSpec): string {
  const cut = [isCut(spec, 'band') && 'the shade', isCut(spec, 'error') && 'some error bars'];
  const names = cut.filter(Boolean).join(' and ');
  return names && `The axis follows the values, and cuts off ${names}.`;
}

export function Chart(props: ChartProps): ReactNode {
  const { id, title, z, series, note = '', height = 260, legend = [], controls, onPick } = props;
  const [x, xSwitch] = useScaleSwitch(id, 'x', props.x);
  const [y, ySwitch] = useScaleSwitch(id, 'y', props.y);
  const spec = { x, y, z, series };
  return (
    <Figure
      title={title}
      controls={
        <>
          {controls}
          {!z && [xSwitch, ySwitch]}
        </>
      }
      legend={[
        ...series.filter((one) => !one.unlisted && one.x.length),
        ...legend,
        ...spreadEntries(series),
      ]}
      note={[note.trim(), gapNote(spec), cutNote(spec)].filter(Boolean).join(' ')}
      rows={() => chartRows(spec)}
    >
      {(width) => <PlotArea spec={spec} width={width} height={height} onPick={onPick} />}
    </Figure>
  );
}
