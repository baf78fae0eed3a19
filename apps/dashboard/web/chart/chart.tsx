import type { ReactNode } from 'react';
import { formatCount, sentences } from '../design/format.js';
import { useUrlState } from '../url-state/url-state.js';
import { AxisLabels } from './axis-labels.js';
import { isDrawable } from './axis-scale.js';
import { layOutChart, type ChartLayout } from './chart-layout.js';
import { pointsWithin, type Axis, type ChartSpec, type LegendEntry } from './chart-spec.js';
import { ColorBar } from './color-bar.js';
import { chartRows } from './csv.js';
import { CursorArea } from './cursor-area.js';
import { moveCursor, nearestPoint, type Cursor } from './cursor.js';
import { Drawing } from './drawing.js';
import { Figure } from './figure.js';
import { spreadEntries } from './legend.js';
import { cursorLook } from './readout.js';
import { isCut } from './vertical-domain.js';

interface ChartProps extends ChartSpec {
  /** Names the chart's settings in the URL. Charts that share it switch scales together. */
  readonly id: string;
  readonly title: string;
  readonly note?: string;
  /** It grows if each category of the vertical axis needs more room for its name. */
  readonly height?: number;
  /** Entries that follow those of the series. */
  readonly legend?: readonly LegendEntry[];
  /** Shown beside the title. */
  readonly controls?: ReactNode;
}

/** What the charts of one quantity have in common. */
export type ChartFrame = Pick<ChartProps, 'id' | 'title' | 'x' | 'y'>;
export type Curves = Pick<ChartProps, 'series' | 'legend'>;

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

function PlotArea({ spec, layout }: { spec: ChartSpec; layout: ChartLayout }): ReactNode {
  return (
    <CursorArea<Cursor>
      kind="chart"
      subject={`${spec.y.label} against ${spec.x.label}`}
      layout={layout}
      exists={({ series, index }) => index < spec.series[series]?.x.length}
      under={(pixel) => nearestPoint(spec, layout, pixel)}
      afterKey={(key, from) => moveCursor(spec, key, from)}
      lookOf={(cursor) => cursorLook(spec, layout, cursor)}
      onPick={({ series, index }) => spec.series[series].onPick?.(index)}
    >
      <Drawing series={spec.series} layout={layout} />
      <AxisLabels {...layout} isEmpty={spec.series.every(({ x }) => !x.length)} />
      {spec.z && <ColorBar {...spec.z} layout={layout} />}
    </CursorArea>
  );
}

export function Chart(props: ChartProps): ReactNode {
  const { id, title, z, series, note, legend = [], controls } = props;
  const [x, xSwitch] = useScaleSwitch(id, 'x', props.x);
  const [y, ySwitch] = useScaleSwitch(id, 'y', props.y);
  const spec = { x, y, z, series };
  const height = Math.max(props.height ?? 260, 46 + 16 * (y.categories?.length ?? 0));
  const listed = series.filter((one) => !one.unlisted && one.x.length);
  return (
    <Figure
      title={title}
      controls={controls}
      switches={!z && [xSwitch, ySwitch]}
      legend={[...listed, ...legend, ...spreadEntries(series)]}
      note={sentences(note, gapNote(spec), cutNote(spec))}
      rows={() => chartRows(spec)}
    >
      {(width) => <PlotArea spec={spec} layout={layOutChart(spec, width, height)} />}
    </Figure>
  );
}
