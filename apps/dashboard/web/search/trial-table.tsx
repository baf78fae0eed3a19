import type { ReactNode } from 'react';
import type { TrialRow } from '../../src/protocol/resources.js';
import { useObjective } from '../chart/objective.js';
import { Badge } from '../design/badge.js';
import { pickColumn, Table, useSorting, type Column } from '../table/table.js';
import type { TrialChartProps } from './study-charts.js';
import { errorHeadline, fieldText, objectiveField, type TrialField } from './trial-fields.js';

export function fieldColumn(field: TrialField): Column<TrialRow> {
  const { key, label, categories, position: value } = field;
  return { key, label, numeric: !categories, value, cell: (trial) => fieldText(field, trial) };
}

export function TrialTable(props: TrialChartProps & { fields: readonly TrialField[] }): ReactNode {
  const { trials, fields, chosen } = props;
  const bestFirst = `${useObjective().own?.isMaximised ? '-' : ''}${objectiveField(fields).key}`;
  const [number, ...others] = fields.map(fieldColumn);
  const columns: Column<TrialRow>[] = [
    pickColumn((trial) => `Pick trial ${trial.number}`, chosen.trials, chosen.toggle),
    number,
    {
      key: 'state',
      label: 'State',
      value: ({ state }) => state,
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
