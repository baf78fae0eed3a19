import type { ReactNode } from 'react';
import { costOf, type TrialRow } from '../../src/protocol/resources.js';
import type { Points, Series } from '../chart/chart-spec.js';
import { Chart, type ChartFrame } from '../chart/chart.js';
import { TRIAL_AXIS, useObjective } from '../chart/objective.js';
import { GREY, INK, seriesColor } from '../design/colors.js';
import type { ChosenTrials } from './chosen-trials.js';
import { LOSS, metric, NUMBER, timeField, WEIGHTS, type TrialField } from './trial-fields.js';

export interface TrialChartProps {
  readonly trials: readonly TrialRow[];
  readonly chosen: ChosenTrials;
  readonly controls?: ReactNode;
  readonly height?: number;
}

/** The trials at the places that two fields give them. A click picks one. */
export function trialPoints(
  trials: readonly TrialRow[],
  [x, y]: readonly TrialField[],
  chosen: ChosenTrials,
): Points & Pick<Series, 'labels' | 'onPick'> {
  return {
    x: trials.map((trial) => Number(x.position(trial))),
    y: trials.map((trial) => Number(y.position(trial))),
    labels: trials.map(({ number }) => `Trial ${number}`),
    onPick: (index) => chosen.toggle(trials[index]),
  };
}

interface LossAgainstProps extends TrialChartProps, Omit<ChartFrame, 'y'> {
  readonly field: TrialField;
  readonly leaders: Pick<Series, 'name' | 'style'> & { readonly trials: readonly TrialRow[] };
  /** Whether to mark the trials that became members of the ensemble. */
  readonly showsMembers?: boolean;
}

/** Loss against a field, with a line through the `leaders`. */
export function LossAgainst({
  trials,
  chosen,
  field,
  leaders,
  showsMembers,
  ...frame
}: LossAgainstProps): ReactNode {
  const pointsOf = (all: readonly TrialRow[]): Points => {
    const drawn = all.filter(
      (each) => each.loss !== undefined && field.position(each) !== undefined,
    );
    return trialPoints(drawn, [field, LOSS], chosen);
  };
  const inState = (wanted: string): Points =>
    pointsOf(trials.filter(({ state }) => state === wanted));
  const { trials: leading, ...look } = leaders;
  const [last, latest] = [leading.at(-1), trials.at(-1)?.number ?? 0];
  // The line of the best so far runs on to the latest trial.
  const line =
    field === NUMBER && last && last.number < latest
      ? { ...pointsOf([...leading, last]), x: [...pointsOf(leading).x, latest] }
      : pointsOf(leading);
  const members = showsMembers ? trials.filter(({ member }) => member !== undefined) : [];
  const marks = (name: string, color: string, isFirst: boolean): Series[] => {
    const own = members.filter(({ member }) => (member === 0) === isFirst);
    return own.length ? [{ name, color, style: 'rings', ...pointsOf(own) }] : [];
  };
  const series: Series[] = [
    { name: 'stopped early', color: GREY, style: 'crosses', ...inState('pruned') },
    { name: 'complete', color: seriesColor(0), style: 'dots', ...inState('complete') },
    { ...look, color: seriesColor(1), ...line },
    ...marks('other members', seriesColor(2), false),
    ...marks('first member', seriesColor(3), true),
    { name: 'picked', color: INK, style: 'rings', ...pointsOf(chosen.trials) },
  ];
  return <Chart height={230} {...frame} y={useObjective().axis} series={series} />;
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
      x={TRIAL_AXIS}
      leaders={{ name: 'best so far', style: 'step', trials: records }}
    />
  );
}

export function ParetoChart(
  props: TrialChartProps & Partial<Pick<ChartFrame, 'id' | 'title'>>,
): ReactNode {
  const { own, timed, word } = useObjective();
  const finished = props.trials.filter(({ loss }) => loss !== undefined);
  const field = own?.second ? metric(own.second, finished) : timed ? timeField(timed) : WEIGHTS;
  const front = props.trials
    .filter(({ onFront }) => onFront)
    .sort((a, b) => Number(field.position(a)) - Number(field.position(b)));
  return (
    <LossAgainst
      id="pareto"
      title={`${word[0].toUpperCase()}${word.slice(1)} against ${own ? field.label : timed ? 'time' : 'size'}`}
      {...props}
      field={field}
      x={{ label: own || timed ? field.label : 'Non-zero weights', scale: own ? undefined : 'log' }}
      showsMembers
      leaders={{ name: 'Pareto front', style: 'step', trials: front }}
    />
  );
}
