import { useMemo, type ReactNode } from 'react';
import type { TrialRow } from '../../src/protocol/resources.js';
import { Badge } from '../design/badge.js';
import { Table, type Column } from '../table/table.js';
import { useUrlState } from '../url-state/url-state.js';
import type { ChosenTrials } from './chosen-trials.js';
import { useObjective } from '../chart/objective.js';
import { errorHeadline, fieldText, objectiveField, type TrialField } from './trial-fields.js';
import { sortTrials } from './trial-filter.js';

interface TrialTableProps {
  readonly trials: readonly TrialRow[];
  readonly fields: readonly TrialField[];
  readonly chosen: ChosenTrials;
}

export function fieldColumn(field: TrialField): Column<TrialRow> {
  const { key, label, categories } = field;
  return { key, label, numeric: !categories, cell: (trial) => fieldText(field, trial) };
}

export function TrialTable({ trials, fields, chosen }: TrialTableProps): ReactNode {
  const bestFirst = `${useObjective().own?.isMaximised ? '-' : ''}${objectiveField(fields).key}`;
  const [order, setOrder] = useUrlState('sort', bestFirst);
  const sorting = useMemo(
    () => ({ key: order.replace(/^-/, ''), descending: order.startsWith('-') }),
    [order],
  );
  const rows = useMemo(() => sortTrials(trials, sorting, fields), [trials, sorting, fields]);

  const [number, ...others] = fields.map((field) => ({ ...fieldColumn(field), sortable: true }));
  const columns: Column<TrialRow>[] = [
    {
      key: 'chosen',
      label: 'Pick',
      cell: (trial) => (
        <input
          type="checkbox"
          aria-label={`Pick trial ${trial.number}`}
          checked={chosen.trials.includes(trial)}
          onChange={() => chosen.toggle(trial)}
        />
      ),
    },
    number,
    {
      key: 'state',
      label: 'State',
      sortable: true,
      cell: (trial) => (
        <span title={trial.error}>
          <Badge state={trial.state} /> {errorHeadline(trial)}
        </span>
      ),
    },
    ...others,
  ];
  return (
    <Table
      label="Trials"
      columns={columns}
      rows={rows}
      window={12}
      keyOf={({ id }) => id}
      sorting={sorting}
      onSort={({ key, descending }) => setOrder(descending ? `-${key}` : key)}
    />
  );
}
