import type { ReactNode } from 'react';
import type { TrialRow } from '../../src/protocol/resources.js';
import { Badge } from '../design/badge.js';
import { Table, useSorting, type Column } from '../table/table.js';
import type { ChosenTrials } from './chosen-trials.js';
import { useObjective } from '../chart/objective.js';
import { errorHeadline, fieldText, objectiveField, type TrialField } from './trial-fields.js';

interface TrialTableProps {
  readonly trials: readonly TrialRow[];
  readonly fields: readonly TrialField[];
  readonly chosen: ChosenTrials;
}

export function fieldColumn(field: TrialField): Column<TrialRow> {
  const { key, label, categories } = field;
  return {
    key,
    label,
    numeric: !categories,
    sortValue: field.position,
    cell: (trial) => fieldText(field, trial),
  };
}

export function TrialTable({ trials, fields, chosen }: TrialTableProps): ReactNode {
  const bestFirst = `${useObjective().own?.isMaximised ? '-' : ''}${objectiveField(fields).key}`;
  const [number, ...others] = fields.map(fieldColumn);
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
      sortValue: ({ state }) => state,
      cell: (trial) => (
        <span title={trial.error}>
          <Badge state={trial.state} /> {errorHeadline(trial)}
        </span>
      ),
    },
    ...others,
  ];
  const sorted = useSorting('sort', bestFirst, columns, trials);
  return <Table {...sorted} label="Trials" window={12} keyOf={({ id }) => id} />;
}
