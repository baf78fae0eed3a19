import { useMemo, useState, type MouseEvent, type ReactNode } from 'react';
import { ranked, type TrialRow } from '../../src/protocol/resources.js';
import { CHARACTER_WIDTH } from '../chart/chart-layout.js';
import type { Domain, Series } from '../chart/chart-spec.js';
import type { CsvRows } from '../chart/csv.js';
import { pointerPlace } from '../chart/cursor-area.js';
import { Figure } from '../chart/figure.js';
import { STROKES } from '../chart/marks.js';
import { ReadoutRow } from '../chart/readout.js';
import { FAINT, GREY, INK, seriesColor } from '../design/colors.js';
import { formatNumber } from '../design/format.js';
import { BrushAxis } from './brush-axis.js';
import { layOutAxes, LEVELS, type ParallelAxis } from './parallel-axes.js';
import { fieldText, fieldValue, type TrialField } from './trial-fields.js';
import type { Brushes } from './trial-filter.js';

interface ParallelProps {
  readonly trials: readonly TrialRow[];
  /** Those that pass the filter and the brushes. */
  readonly shown: readonly TrialRow[];
  readonly fields: readonly TrialField[];
  readonly brushes: Brushes;
  onBrush(brushes: Brushes): void;
}

/** From the back to the front, with the share of the ranking that each reaches. */
const TIERS: readonly (Pick<Series, 'name' | 'color' | 'style'> & { share: number })[] = [
  { name: 'the rest', color: GREY, style: 'thin', share: 1 },
  { name: 'better half', color: seriesColor(0), style: 'thin', share: 0.5 },
  { name: 'best tenth', color: seriesColor(1), style: 'line', share: 0.1 },
];
/** Past this many lines of one kind the picture gains nothing, and takes seconds to paint. */
const MOST_LINES = 250;

function lineOf(trial: TrialRow, axes: readonly ParallelAxis[]): string {
  return `M${axes.map(({ x, field, toPixel }) => `${x},${toPixel(field.position(trial)).toFixed(1)}`).join('L')}`;
}

function evenSample<T>(items: readonly T[]): readonly T[] {
  const stride = Math.ceil(items.length / MOST_LINES);
  return items.filter((_, place) => place % stride === 0);
}

interface Tiers {
  readonly tiers: TrialRow[][];
  readonly hidden: TrialRow[];
}

function tiersOf(trials: readonly TrialRow[], shown: readonly TrialRow[]): Tiers {
  const order = ranked(trials);
  const all = [...order, ...trials.filter(({ loss }) => loss === undefined)];
  const passing = new Set(shown);
  const tierOf = (rank: number): number =>
    TIERS.findLastIndex(({ share }, tier) => tier === 0 || rank < share * order.length);
  return {
    tiers: TIERS.map((_, tier) =>
      all.filter((trial, rank) => passing.has(trial) && tierOf(rank) === tier),
    ),
    hidden: all.filter((trial) => !passing.has(trial)),
  };
}

function trialAt(
  event: MouseEvent,
  trials: TrialRow[],
  axes: ParallelAxis[],
): TrialRow | undefined {
  const { x, y } = pointerPlace(event);
  const next = axes.findIndex((axis) => axis.x > x);
  if (next < 1 || event.buttons) return undefined;
  const [left, right] = [axes[next - 1], axes[next]];
  const share = (x - left.x) / (right.x - left.x);
  const distances = trials.map((trial) => {
    const [from, to] = [left, right].map(({ field, toPixel }) => toPixel(field.position(trial)));
    return Math.abs(from + share * (to - from) - y);
  });
  const least = Math.min(...distances);
  return least < 6 ? trials[distances.lastIndexOf(least)] : undefined;
}

function Lines(props: ParallelProps & Tiers & { room: number }): ReactNode {
  const { trials, fields, brushes, tiers, hidden, room, onBrush } = props;
  const { axes, width } = useMemo(() => layOutAxes(fields, trials, room), [fields, trials, room]);
  const [hovered, setHovered] = useState<TrialRow>();
  const lines = useMemo(() => {
    const draw = (group: readonly TrialRow[]): ReactNode =>
      evenSample(group).map((trial) => <path key={trial.id} d={lineOf(trial, axes)} />);
    const opacity = Math.min(0.9, 6 / Math.sqrt(tiers.flatMap(evenSample).length));
    return (
      <g fill="none" aria-hidden>
        <g stroke={FAINT} strokeOpacity={0.2}>
          {draw(hidden)}
        </g>
        {TIERS.map(({ color, style }, tier) => (
          <g key={tier} stroke={color} {...STROKES[style]} strokeOpacity={opacity}>
            {draw(tiers[tier])}
          </g>
        ))}
      </g>
    );
  }, [axes, tiers, hidden]);

  function brush(key: string, range: Domain | undefined): void {
    const others = [...brushes].filter(([other]) => other !== key);
    onBrush(new Map(range ? [...others, [key, range]] : others));
  }

  const spacing = axes.length > 1 ? axes[1].x - axes[0].x : width;
  const crowded = axes.some(({ field }) => field.label.length * CHARACTER_WIDTH > spacing);
  return (
    <div className="parallel">
      <svg
        className="drawing"
        width={width}
        height={LEVELS.height}
        role="group"
        aria-label="Ranges of the parameters"
        onMouseMove={(event) => setHovered(trialAt(event, tiers.flatMap(evenSample), axes))}
        onMouseLeave={() => setHovered(undefined)}
      >
        {lines}
        <g className="screen-only" fill="none" stroke={INK} strokeWidth={2}>
          {hovered && <path d={lineOf(hovered, axes)} />}
        </g>
        {axes.map((axis, place) => (
          <BrushAxis
            key={axis.field.key}
            axis={axis}
            raised={crowded && place % 2 === 1}
            range={brushes.get(axis.field.key)}
            onBrush={(range) => brush(axis.field.key, range)}
          />
        ))}
      </svg>
      <div className="readout">
        {hovered && <strong>Trial {hovered.number}</strong>}
        {hovered &&
          axes.map(({ field }) => (
            <ReadoutRow key={field.key} label={field.label} value={fieldText(field, hovered)} />
          ))}
      </div>
    </div>
  );
}

function trialRows(trials: readonly TrialRow[], fields: readonly TrialField[]): CsvRows {
  return [
    [...fields.map(({ key }) => key), 'state', 'error'],
    ...trials.map((trial) => [
      ...fields.map((field) => fieldValue(field, trial)),
      trial.state,
      trial.error,
    ]),
  ];
}

export function ParallelCoordinates(props: ParallelProps): ReactNode {
  const { trials, shown, fields } = props;
  const groups = useMemo(() => tiersOf(trials, shown), [trials, shown]);
  const drawn = groups.tiers.flatMap(evenSample).length;
  const sampling =
    drawn < shown.length
      ? ` An even sample of ${formatNumber(drawn)} trials is drawn; the filter and the CSV use all.`
      : '';
  return (
    <Figure
      title="Parallel coordinates"
      legend={TIERS.toReversed()}
      note={`Drag along an axis to filter the table, and click the axis to undo that.${sampling}`}
      rows={() => trialRows(shown, fields)}
    >
      {(room) => <Lines {...props} {...groups} room={room} />}
    </Figure>
  );
}
