import { useMemo, type ReactNode } from 'react';
import { ranked, type TrialRow } from '../../src/protocol/resources.js';
import { domainOf, isDrawable } from '../chart/axis-scale.js';
import { layOutAxis, type AxisLayout } from '../chart/chart-layout.js';
import type { Axis, ChartSpec, Series, SeriesStyle } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { useObjective } from '../chart/objective.js';
import { INK } from '../design/colors.js';
import { cellCentres, smoothed } from './smoothing.js';
import { trialPoints, type TrialChartProps } from './study-charts.js';
import { fieldAxis, type TrialField } from './trial-fields.js';

const SIDE = 32;
/** So that a diverged trial does not take up the colours, none counts as worse than this quantile. */
const CAP = 0.9;
/** More markers would hide the map. */
const MOST_MARKERS = 150;
/** The map's colours do not follow the theme, so neither do the markers on it. */
const MARKER_COLOR = '#d55e00';

/** An axis whose pixels are its shares, from 0 to 1. */
interface Side extends AxisLayout {
  readonly axis: Axis;
  /** Of the smoothing, as a share of the axis. */
  readonly width: number;
}

function sideOf(field: TrialField, trials: readonly TrialRow[]): Side {
  const { axis, values } = fieldAxis(field, trials);
  const domain = domainOf(values, axis, 0.05);
  // Categories have no order, so neighbours must not blend.
  const width = axis.categories ? 0.15 / axis.categories.length : 0.25 * trials.length ** -0.25;
  return { ...layOutAxis(axis, domain, [0, 1]), axis: { ...axis, domain }, width };
}

/** `order` has the best trial first. */
function surfaceOf(order: TrialRow[], fields: TrialField[], objective: Axis): ChartSpec {
  const [x, y] = fields.map((field) => sideOf(field, order));
  if (!order.length) return { x: x.axis, y: y.axis, series: [] };
  const log = objective.scale === 'log';
  const last = Math.ceil(CAP * (order.length - 1));
  const spots = order.map((trial, rank) => {
    const value = Number(order[Math.min(rank, last)].loss);
    const [across, up] = fields.map((field) => Number(field.position(trial)));
    return { x: x.toPixel(across), y: y.toPixel(up), value: log ? Math.log(value) : value };
  });
  const z = smoothed(spots, SIDE, { x: x.width, y: y.width }).map(log ? Math.exp : Number);
  const [columns, rows] = [x, y].map(({ fromPixel }) => cellCentres(SIDE).map(fromPixel));
  return {
    x: x.axis,
    y: y.axis,
    z: { label: objective.label, colors: { domain: domainOf(z, objective, 0), log } },
    series: [
      {
        name: 'smoothed',
        color: INK,
        style: 'contours',
        unlisted: true,
        x: z.map((_, cell) => columns[cell % SIDE]),
        y: z.map((_, cell) => rows[Math.floor(cell / SIDE)]),
        z,
      },
    ],
  };
}

/** The objective over two parameters. A click on a trial picks it. */
export function ContourChart(props: TrialChartProps & { x: TrialField; y: TrialField }): ReactNode {
  const { trials, chosen, x, y, ...frame } = props;
  const { axis, word } = useObjective();
  const { label, scale } = axis;
  const order = useMemo(
    () =>
      ranked(trials).filter(
        (trial) =>
          isDrawable(Number(trial.loss), { scale }) &&
          [x, y].every((field) => field.position(trial) !== undefined),
      ),
    [trials, x, y, scale],
  );
  const surface = useMemo(
    () => surfaceOf(order, [x, y], { label, scale }),
    [order, x, y, label, scale],
  );
  const marked = order.slice(0, MOST_MARKERS);
  const markers = (name: string, style: SeriesStyle, drawn: readonly TrialRow[]): Series => ({
    ...trialPoints(drawn, [x, y], chosen),
    name,
    style,
    color: MARKER_COLOR,
    z: drawn.map(({ loss }) => Number(loss)),
  });
  const stopped = marked.filter(({ state }) => state === 'pruned');
  const complete = marked.filter(({ state }) => state !== 'pruned');
  const picked = chosen.trials.filter((trial) => order.includes(trial));
  const omission = marked.length < order.length ? ` The best ${MOST_MARKERS} are marked.` : '';
  return (
    <Chart
      {...surface}
      {...frame}
      id={`contour.${x.key}.${y.key}`}
      title="Contour"
      series={[
        ...surface.series,
        markers('stopped early', 'crosses', stopped),
        markers('complete', 'dots', complete),
        markers('picked', 'rings', picked),
      ]}
      note={`The ${scale === 'log' ? 'geometric ' : ''}mean ${word} of nearby trials, whatever their other parameters, with the worst tenth cut back to the next best. Far from any it is a guess.${omission}`}
    />
  );
}
