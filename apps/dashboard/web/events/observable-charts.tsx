import type { EventSummary } from '@ektlab/formats';
import { plasmaOf } from '@ektlab/grids/plasma';
import type { Geometry } from '@ektlab/transport';
import { thermalQuarkShare } from '@ektlab/transport/shares';
import { sort } from 'd3-array';
import type { ReactNode } from 'react';
import type { Points, Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { MUTED, seriesColor } from '../design/colors.js';
import { sentences } from '../design/format.js';
import { Columns } from '../design/layout.js';
import { isRatio, QUARKS, type ChartGroup } from './chart-groups.js';
import { axisLabel, type Quantity } from './coordinates.js';
import { symbolOf } from './observable-names.js';

/** So that a ratio which is only rounding noise, as v₂ is in free streaming, is drawn flat. */
export const LEAST_RANGE = [0, 1e-3];

type Curve = Points &
  Pick<Series, 'style' | 'error' | 'errorName' | 'band' | 'bandName' | 'labels'> &
  Partial<Pick<Series, 'color'>>;

export interface RunCurves extends Pick<EventSummary['settings'], 'geometry' | 'nf'> {
  readonly run: string;
  /** Undefined if the run lacks that observable. */
  curveOf(name: string, group: ChartGroup): Curve | undefined;
}

interface ChartsProps {
  readonly runs: readonly RunCurves[];
  /** What the horizontal axis holds in these geometries. */
  quantityOf(geometries: readonly Geometry[]): Quantity;
  /** What that axis covers, whatever the curves do. */
  readonly span?: readonly number[];
  /** Follows each title, to tell it from that of a chart of the same observables. */
  readonly suffix?: string;
  readonly height?: number;
  noteOf?(group: ChartGroup): string;
}

/** A colour for each observable, and dashes for the second run. */
function seriesOf(runs: readonly RunCurves[], group: ChartGroup, only?: Geometry): Series[] {
  return runs.flatMap(({ run, geometry, curveOf }, place) =>
    group.names.flatMap((name, at) => {
      const curve = (!only || only === geometry) && curveOf(name, group);
      if (!curve) return [];
      const symbol = group.curves?.[at] ?? symbolOf(name);
      return {
        name: runs.length > 1 ? `${symbol}, ${run}` : symbol,
        color: seriesColor(at),
        ...curve,
        style: place === 0 || curve.x.length === 1 ? curve.style : 'dashed',
      };
    }),
  );
}

/** The share that quarks have in equilibrium, for each N_f among the runs. */
function thermalShares(runs: readonly RunCurves[], drawn: readonly Series[]): Series[] {
  const x = sort(new Set(drawn.flatMap((series) => series.x)));
  return [...new Set(runs.flatMap(({ nf }) => nf || []))].map((nf) => ({
    name: `equilibrium, N_{f} = ${nf}`,
    color: MUTED,
    style: 'dotted',
    x,
    y: x.map(() => thermalQuarkShare(plasmaOf(nf))),
  }));
}

/** A log axis follows the values alone. These ends of their error bars stop short of zero. */
function barEnds(series: readonly Series[]): number[] {
  return series.flatMap(({ y, error = [] }) =>
    error.flatMap((half, at) => [Math.max(y[at] - half, y[at] / 4), y[at] + half]),
  );
}

/** One chart, or one for each geometry if their units differ. There is none if no run has its curves. */
export function GroupCharts(props: ChartsProps & { group: ChartGroup }): ReactNode {
  const { runs, group, quantityOf, span, suffix = '', height = 220, noteOf } = props;
  const { id, title, label, scale, note, least } = group;
  const geometries = [...new Set(runs.map(({ geometry }) => geometry))];
  return (isRatio(group) ? [undefined] : geometries).map((only, place, all) => {
    const series = seriesOf(runs, group, only);
    if (series.length === 0) return null;
    const ends = scale === 'log' ? barEnds(series) : [];
    return (
      <Chart
        key={place}
        id={id}
        title={`${title}${suffix}${all.length > 1 ? `, ${runs[place].run}` : ''}`}
        note={sentences(note, noteOf?.(group))}
        height={height}
        x={{ label: axisLabel(quantityOf(only ? [only] : geometries)), include: span }}
        y={{
          label: typeof label === 'string' ? label : label(geometries[place]),
          scale,
          include: least ? [-least, least] : only ? ends : LEAST_RANGE,
        }}
        series={[...series, ...(group === QUARKS ? thermalShares(runs, series) : [])]}
      />
    );
  });
}

export function ObservableCharts(
  props: ChartsProps & { groups: readonly ChartGroup[] },
): ReactNode {
  return (
    <Columns count={3}>
      {props.groups.map((group) => (
        <GroupCharts key={group.id} {...props} group={group} />
      ))}
    </Columns>
  );
}
