import { sum } from 'd3-array';
import type { ReactNode } from 'react';
import type { ListedExperiment } from '../../src/protocol/resources.js';
import { Badge } from '../design/badge.js';
import { formatDate, formatDuration, formatFigure, formatNumber } from '../design/format.js';
import { MathText } from '../design/math-text.js';
import { stageShare } from '../stages/stages.js';
import { Table, useSorting, type Column } from '../table/table.js';
import { useViewLink } from '../url-state/url-state.js';

type ExperimentColumn = Column<ListedExperiment>;

function progressOf({ stages }: ListedExperiment): string {
  const stage = stages.find(({ state }) => state !== 'complete');
  if (!stage) return `${stages.length} of ${stages.length} stages`;
  const share = `${stage.name} ${Math.floor(100 * stageShare(stage))}%`;
  return stage.secondsLeft === null ? share : `${share}, ${formatDuration(stage.secondsLeft)} left`;
}

/** For each kernel, the best value of its search. */
function bestOf({ row }: ListedExperiment): string {
  const searches = Object.entries(row.bestLoss);
  const parts = searches.map(
    ([name, best]) => `${searches.length > 1 ? `${name} ` : ''}${formatNumber(best)}`,
  );
  return parts.join(', ') || '–';
}

function secondsSpent({ stages }: ListedExperiment): number {
  return sum(stages, ({ seconds }) => seconds);
}

function figureColumn(key: string, label: string): ExperimentColumn {
  const value = ({ row }: ListedExperiment): number | null => row.figures[key];
  return { key, label, numeric: true, value, cell: (each) => formatFigure(value(each)) };
}

function ExperimentLink({ name, note }: ListedExperiment): ReactNode {
  const linkTo = useViewLink();
  return (
    <a href={linkTo({ experiment: name })} title={note || undefined}>
      {name}
    </a>
  );
}

const COLUMNS: ExperimentColumn[] = [
  {
    key: 'name',
    label: 'Name',
    value: ({ name }) => name,
    cell: (each) => <ExperimentLink {...each} />,
  },
  {
    key: 'state',
    label: 'State',
    value: ({ state }) => state,
    cell: (each) => <Badge {...each} />,
  },
  {
    key: 'verdict',
    label: 'Verdict',
    value: ({ row }) => row.outcome,
    cell: ({ verdict }) => (verdict ? <Badge state={verdict.outcome} /> : '–'),
  },
  { key: 'lambda', label: 'λ', numeric: true, value: ({ row }) => row.lambda },
  { key: 'nf', label: <MathText text="N_{f}" />, numeric: true, value: ({ row }) => row.nf },
  {
    key: 'grid',
    label: 'Grid',
    numeric: true,
    value: ({ row }) => row.nodes,
    cell: ({ row }) => row.grid ?? '–',
  },
  { key: 'family', label: 'Family', value: ({ row }) => row.family },
  figureColumn('momentError', 'Moment error'),
  figureColumn('pressureError', 'Pressure error'),
  figureColumn('speedUp', 'Speed-up'),
  {
    key: 'best',
    label: 'Best trial',
    numeric: true,
    value: ({ row }) => Object.values(row.bestLoss)[0],
    cell: bestOf,
  },
  { label: 'Progress', numeric: true, cell: progressOf },
  {
    key: 'time',
    label: 'Time spent',
    numeric: true,
    value: secondsSpent,
    cell: (experiment) => formatDuration(secondsSpent(experiment)),
  },
  {
    key: 'created',
    label: 'Created',
    numeric: true,
    value: ({ id }) => id,
    cell: ({ createdAt }) => formatDate(createdAt),
  },
];

export function ExperimentTable(props: {
  experiments: readonly ListedExperiment[];
  /** A column to put first. */
  leading?: Column<ListedExperiment>;
}): ReactNode {
  const { experiments, leading = [] } = props;
  // A column in which no experiment has a value is left out, and so is N_f where none has quarks.
  const hasQuarks = experiments.some(({ row }) => row.nf);
  const filled = COLUMNS.filter(({ key }) => key !== 'nf' || hasQuarks).filter(
    ({ value }) => !value || experiments.some((each) => (value(each) ?? null) !== null),
  );
  const sorted = useSorting('order', '-created', [leading, filled].flat(), experiments);
  return <Table {...sorted} label="Experiments" keyOf={({ id }) => id} window={8} />;
}
