import type { ReactNode } from 'react';
import type { TrialRow } from '../../src/protocol/resources.js';
import type { Axis, Series } from '../chart/chart-spec.js';
import { Chart } from '../chart/chart.js';
import { GREY, INK, seriesColor } from '../design/colors.js';
import type { ChosenTrials } from './chosen-trials.js';
import { useObjective } from '../chart/objective.js';
import { costOf, metric, NUMBER, WEIGHTS, type TrialField } from './trial-fields.js';

export interface TrialChartProps {
  readonly trials: readonly TrialRow[];
  readonly chosen: ChosenTrials;
}

type Layer = Pick<Series, 'name' | 'color' | 'style'> & { readonly trials: readonly TrialRow[] };

const HEIGHT = 230;

/** Loss against a field, with a line through the `leaders`. A click picks a trial. */
export function LossAgainst(
  props: TrialChartProps & {
    id: string;
    title: string;
    field: TrialField;
    axis: Axis;
    leaders: Layer;
    controls?: ReactNode;
    height?: number;
  },
): ReactNode {
  const { trials, chosen, field, leaders } = props;
  const objective = useObjective();
  const inState = (wanted: string): TrialRow[] => trials.filter(({ state }) => state === wanted);
  const all: Layer[] = [
    { name: 'stopped early', color: GREY, style: 'crosses', trials: inState('pruned') },
    { name: 'complete', color: seriesColor(0), style: 'dots', trials: inState('complete') },
    leaders,
    { name: 'picked', color: INK, style: 'rings', trials: chosen.trials },
  ];
  const layers = all.map((layer) => ({
    ...layer,
    trials: layer.trials.filter(
      (trial) => trial.loss !== undefined && field.position(trial) !== undefined,
    ),
  }));
  const series = layers.map(({ trials: drawn, ...look }) => ({
    ...look,
    x: drawn.map((trial) => Number(field.position(trial))),
    y: drawn.map(({ loss }) => Number(loss)),
    labels: drawn.map(({ number }) => `Trial ${number}`),
  }));
  // The line of the best so far runs on to the latest trial.
  const [line, latest] = [series[2], trials.at(-1)?.number ?? 0];
  if (field === NUMBER && line.x.length && latest > line.x[line.x.length - 1]) {
    line.x.push(latest);
    line.y.push(line.y[line.y.length - 1]);
    line.labels.push(line.labels[line.labels.length - 1]);
  }
  return (
    <Chart
      id={props.id}
      title={props.title}
      height={props.height ?? HEIGHT}
      controls={props.controls}
      x={props.axis}
      y={objective.axis}
      series={series}
      onPick={({ series: layer, index }) => {
        const drawn = layers[layer].trials;
        chosen.toggle(drawn[Math.min(index, drawn.length - 1)]);
      }}
    />
  );
}

export function HistoryChart(props: TrialChartProps): ReactNode {
  const records: TrialRow[] = [];
  for (const trial of props.trials) {
    const best = records.at(-1);
    if (trial.state === 'complete' && costOf(trial) < (best ? costOf(best) : Infinity))
      records.push(trial);
  }
  return (
    <LossAgainst
      {...props}
      id="history"
      title="History"
      field={NUMBER}
      axis={{ label: 'Trial', integer: true }}
      leaders={{ name: 'best so far', color: seriesColor(1), style: 'step', trials: records }}
    />
  );
}

export function ParetoChart(props: TrialChartProps): ReactNode {
  const { own, word } = useObjective();
  const field = own?.second
    ? metric(
        own.second,
        props.trials.filter(({ loss }) => loss !== undefined),
      )
    : WEIGHTS;
  const front = props.trials
    .filter(({ onFront }) => onFront)
    .sort((a, b) => Number(field.position(a)) - Number(field.position(b)));
  return (
    <LossAgainst
      {...props}
      id="pareto"
      title={`${word[0].toUpperCase()}${word.slice(1)} against ${own ? field.label : 'size'}`}
      field={field}
      axis={own ? { label: field.label } : { label: 'Non-zero weights', scale: 'log' }}
      leaders={{ name: 'Pareto front', color: seriesColor(1), style: 'step', trials: front }}
    />
  );
}
