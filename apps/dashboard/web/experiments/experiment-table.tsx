import type { ReactNode } from 'react';
import type { ListedExperiment } from '../../src/protocol/resources.js';
import { Badge } from '../design/badge.js';
import { formatDuration, formatNumber } from '../design/format.js';
import { stageShare } from '../stages/stages.js';
import { Table, type Column } from '../table/table.js';
import { useUrlState, useViewLink } from '../url-state/url-state.js';

type SortValue = string | number | null | undefined;

interface ExperimentColumn extends Column<ListedExperiment> {
  /** What it sorts by. A column in which no experiment has that is left out. */
  value?(experiment: ListedExperiment): SortValue;
}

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
  return stages.reduce((sum, { seconds }) => sum + seconds, 0);
}

function figureColumn(key: string, label: string): ExperimentColumn {
  return {
    key,
    label,
    numeric: true,
    value: ({ row }) => row.figures[key],
    cell: ({ row }) =>
      row.figures[key] === null ? 'not measurable' : formatNumber(row.figures[key], 3),
  };
}

function ExperimentLink({ name, note }: { name: string; note?: string }): ReactNode {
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
    cell: ({ name, note }) => <ExperimentLink name={name} note={note} />,
  },
  {
    key: 'state',
    label: 'State',
    value: ({ state }) => state,
    cell: ({ state }) => <Badge state={state} />,
  },
  {
    key: 'verdict',
    label: 'Verdict',
    value: ({ row }) => row.outcome,
    cell: ({ verdict }) => (verdict ? <Badge state={verdict.outcome} /> : '–'),
  },
  {
    key: 'lambda',
    label: 'λ',
    numeric: true,
    value: ({ row }) => row.lambda,
    cell: ({ row }) => formatNumber(row.lambda),
  },
  {
    key: 'grid',
    label: 'Grid',
    numeric: true,
    value: ({ row }) => row.nodes,
    cell: ({ row }) => row.grid ?? '–',
  },
  {
    key: 'family',
    label: 'Family',
    value: ({ row }) => row.family,
    cell: ({ row }) => row.family ?? '–',
  },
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
  { key: 'progress', label: 'Progress', numeric: true, cell: progressOf },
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
    cell: ({ createdAt }) =>
      new Date(createdAt).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' }),
  },
];

const isGiven = (value: SortValue): boolean => (value ?? null) !== null;

/** What is not given comes last, either way. */
function compare(a: SortValue, b: SortValue, descending: boolean): number {
  if (!isGiven(a) || !isGiven(b)) return Number(isGiven(b)) - Number(isGiven(a));
  const rising =
    typeof a === 'string'
      ? a.localeCompare(String(b), 'en', { numeric: true })
      : Number(a) - Number(b);
  return descending ? -rising : rising;
}

export function ExperimentTable(props: {
  experiments: readonly ListedExperiment[];
  /** A column to put first. */
  leading?: Column<ListedExperiment>;
}): ReactNode {
  const { experiments, leading = [] } = props;
  const [order, setOrder] = useUrlState('order', '-created');
  const sorting = { key: order.replace(/^-/, ''), descending: order.startsWith('-') };
  const by = COLUMNS.find(({ key }) => key === sorting.key)?.value;
  const columns = COLUMNS.filter(({ value }) => !value || experiments.map(value).some(isGiven));
  return (
    <Table
      label="Experiments"
      columns={[leading, columns]
        .flat()
        .map((column) => ({ ...column, sortable: 'value' in column }))}
      rows={experiments.toSorted((a, b) => compare(by?.(a), by?.(b), sorting.descending))}
      keyOf={({ id }) => id}
      window={8}
      sorting={sorting}
      onSort={({ key, descending }) => setOrder(descending ? `-${key}` : key)}
    />
  );
}
