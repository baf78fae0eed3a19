import { useMemo, type ReactNode } from 'react';
import type { TrialRow } from '../../src/protocol/resources.js';
import { domainOf, isDrawable } from '../chart/axis-scale.js';
import { pixelScale } from '../chart/chart-layout.js';
import type { Axis, ChartSpec, Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { useObjective } from '../chart/objective.js';
import { INK } from '../design/colors.js';
import { fieldAxis } from './field-axis.js';
import { cellCentres, smoothed } from './smoothing.js';
import type { TrialChartProps } from './study-charts.js';
import { ranked, type TrialField } from './trial-fields.js';

const SIDE = 32;
/** So that a diverged trial does not take up the colours, none counts as worse than this quantile. */
const CAP = 0.9;
/** More markers would hide the map. */
const MOST_MARKERS = 150;
/** The map's colours do not follow the theme, so neither do the markers on it. */
const MARKER_COLOR = '#d55e00';

interface Side {
  readonly axis: Axis;
  /** Of the smoothing, as a share of the axis. */
  readonly width: number;
  shareOf(trial: TrialRow): number;
  valueAt(share: number): number;
}

function sideOf(field: TrialField, trials: readonly TrialRow[]): Side {
  const { axis, values } = fieldAxis(field, trials);
  const domain = domainOf(values, axis, 0.05);
  const { apply, invert } = pixelScale({ type: axis.scale, domain, range: [0, 1] });
  return {
    axis: { ...axis, domain },
    // Categories have no order, so neighbours must not blend.
    width: axis.categories ? 0.15 / axis.categories.length : 0.25 * trials.length ** -0.25,
    shareOf: (trial) => apply(Number(field.position(trial))),
    valueAt: invert,
  };
}

/** `order` has the best trial first. */
function surfaceOf(
  order: readonly TrialRow[],
  fields: readonly TrialField[],
  objective: Axis,
): ChartSpec {
  const [x, y] = fields.map((field) => sideOf(field, order));
  if (!order.length) return { x: x.axis, y: y.axis, series: [] };
  const log = objective.scale === 'log';
  const last = Math.ceil(CAP * (order.length - 1));
  const spots = order.map((trial, rank) => {
    const value = Number(order[Math.min(rank, last)].loss);
    return { x: x.shareOf(trial), y: y.shareOf(trial), value: log ? Math.log(value) : value };
  });
  const z = smoothed(spots, SIDE, { x: x.width, y: y.width }).map(log ? Math.exp : Number);
  const [columns, rows] = [x, y].map(({ valueAt }) => cellCentres(SIDE).map((at) => valueAt(at)));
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
export function ContourChart(
  props: TrialChartProps & { x: TrialField; y: TrialField; height: number; controls: ReactNode },
): ReactNode {
  const { trials, chosen, x, y } = props;
  const {
    axis: { label, scale },
    word,
  } = useObjective();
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
  const layers = [
    {
      name: 'stopped early',
      style: 'crosses',
      drawn: marked.filter(({ state }) => state === 'pruned'),
    },
    { name: 'complete', style: 'dots', drawn: marked.filter(({ state }) => state !== 'pruned') },
    {
      name: 'picked',
      style: 'rings',
      drawn: chosen.trials.filter((trial) => order.includes(trial)),
    },
  ] as const;
  const markers = layers.map(({ drawn, ...look }): Series => ({
    ...look,
    color: MARKER_COLOR,
    x: drawn.map((trial) => Number(x.position(trial))),
    y: drawn.map((trial) => Number(y.position(trial))),
    z: drawn.map(({ loss }) => Number(loss)),
    labels: drawn.map(({ number }) => `Trial ${number}`),
  }));
  const omission = marked.length < order.length ? ` The best ${MOST_MARKERS} are marked.` : '';
  return (
    <Chart
      {...surface}
      id={`contour.${x.key}.${y.key}`}
      title="Contour"
      height={props.height}
      controls={props.controls}
      series={[...surface.series, ...markers]}
      note={`The ${scale === 'log' ? 'geometric ' : ''}mean ${word} of nearby trials, whatever their other parameters, with the worst tenth cut back to the next best. Far from any it is a guess.${omission}`}
      onPick={({ series, index }) => {
        const trial = layers[series - surface.series.length]?.drawn[index];
        if (trial) chosen.toggle(trial);
      }}
    />
  );
}
