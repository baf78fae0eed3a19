import type { ReactNode } from 'react';
import type { Curve, TrialDetail, TrialRow } from '../../src/protocol/resources.js';
import type { Resource } from '../api/resources.js';
import { MUTED } from '../design/colors.js';
import { formatCount, sentences } from '../design/format.js';
import type { Axis, LegendEntry, Points, Series } from './chart-spec.js';
import { Chart } from './chart.js';
import { useObjective } from './objective.js';

export interface TrialCurve {
  readonly trial: Pick<TrialRow, 'number' | 'state' | 'bestEpoch'>;
  readonly name: string;
  readonly color: string;
  readonly detail: Resource<TrialDetail>;
}

export const EPOCH_AXIS: Axis = { label: 'Epoch', integer: true };

const TRAINING = { style: 'thin', opacity: 0.5 } as const;
const KEY: readonly LegendEntry[] = [
  { name: 'validation', color: MUTED, style: 'line' },
  { name: 'training', color: MUTED, ...TRAINING },
  { name: 'kept epoch', color: MUTED, style: 'rings' },
  { name: 'stopped early', color: MUTED, style: 'crosses' },
];

/** The point of a validation curve at an epoch, if it has one there. */
function pointAt(curve: Curve, epoch: number | undefined): Points {
  const row = curve.epoch.indexOf(epoch ?? NaN);
  return row < 0 ? { x: [], y: [] } : { x: [curve.epoch[row]], y: [curve.validationLoss[row]] };
}

/** A cross where a trial was stopped early. */
export function stopMark(
  trial: TrialCurve['trial'],
  curve: Curve,
  name: string,
): Omit<Series, 'color'> {
  const end = pointAt(curve, trial.state === 'pruned' ? curve.lastEpoch : undefined);
  return { name: `${name}, stopped early`, style: 'crosses', ...end };
}

function seriesOf({ trial, name, color, detail }: TrialCurve, isOwn: boolean): Series[] {
  if (!detail.value) return [];
  const { curve } = detail.value;
  const common = { color, x: curve.epoch, y: curve.validationLoss, unlisted: true };
  if (isOwn) {
    // A user's own objective has one curve, which may be a single point.
    const end = trial.state === 'pruned' ? 'crosses' : 'dots';
    return [
      { ...common, name, style: 'line' },
      { ...common, name: `${name}, last report`, style: end, ...pointAt(curve, curve.lastEpoch) },
    ];
  }
  const y = curve.comparableTrainLoss ?? [];
  return [
    { ...common, name: `${name}, validation`, style: 'line' },
    { ...common, ...TRAINING, name: `${name}, training`, x: y.length ? curve.epoch : [], y },
    { ...common, name: `${name}, kept epoch`, style: 'rings', ...pointAt(curve, trial.bestEpoch) },
    { ...common, ...stopMark(trial, curve, name) },
  ];
}

function noteOn({ trial: { number }, detail: { value, error } }: TrialCurve): string {
  if (!value) return error ? `Trial ${number}: ${error.message}` : '';
  const { count, epoch } = value.curve;
  if (value.curve.lastEpoch === undefined) return `Trial ${number} has no epochs.`;
  if (count === epoch.length) return '';
  return `The ${formatCount(count, 'epoch')} of trial ${number} are thinned to ${epoch.length}, keeping the spikes.`;
}

function measureNote(curves: readonly TrialCurve[]): string {
  const lacking = curves.filter(
    ({ detail: { value } }) => value?.curve.epoch.length && !value.curve.comparableTrainLoss,
  );
  if (!lacking.length) return 'Both curves are the same measure, on held-out and on training data.';
  return `This measure was not taken on the training data of ${lacking.map(({ name }) => name).join(', ')}.`;
}

export function LossChart(props: { title: string; curves: TrialCurve[]; axis?: Axis }): ReactNode {
  const { title, curves, axis = EPOCH_AXIS } = props;
  const { own, axis: y } = useObjective();
  const series = curves.flatMap((curve) => seriesOf(curve, own !== undefined));
  const names = curves.map(({ name, color }): LegendEntry => ({ name, color, style: 'line' }));
  const key = KEY.filter(
    ({ style }) =>
      (!own || style === 'crosses') && series.some((one) => one.style === style && one.x.length),
  );
  return (
    <Chart
      id="loss"
      title={title}
      height={300}
      x={own ? { ...axis, label: 'Step' } : axis}
      y={own ? y : { label: 'Loss', scale: 'log' }}
      series={series}
      legend={[...names, ...key]}
      note={sentences(!own && measureNote(curves), ...curves.map(noteOn))}
    />
  );
}
