import type { ReactNode } from 'react';
import type { TrialDetail, TrialRow, Trials } from '../../src/protocol/resources.js';
import { useResources } from '../api/resources.js';
import { Badge } from '../design/badge.js';
import { Panel } from '../design/layout.js';
import { ModelFiles } from '../search/model-files.js';
import { bestTrial, fieldsOf } from '../search/trial-fields.js';
import { fieldColumn } from '../search/trial-table.js';
import { Table, type Column } from '../table/table.js';
import { NetworkSketch } from './network-sketch.js';

const NOTE =
  'Every network trained for the ensemble, with any that failed or have since lost their place.';

/** The members' networks, for one learned kernel. */
export function Members({ content, kernel }: { content: Trials; kernel: string }): ReactNode {
  const { trials } = content;
  const details = useResources<TrialDetail>(trials.map(({ id }) => `trials/${id}`));
  const detailOf = (trial: TrialRow): TrialDetail | undefined =>
    details[trials.indexOf(trial)].value;
  const [number, ...others] = fieldsOf(content).map(fieldColumn);
  const columns: Column<TrialRow>[] = [
    { ...number, label: 'Network' },
    { label: 'From trial', numeric: true, value: ({ searchTrial }) => searchTrial },
    {
      label: 'State',
      cell: ({ state, error }) => (
        <>
          <Badge state={state} /> {error}
        </>
      ),
    },
    ...others,
    { label: 'Model', cell: (trial) => <ModelFiles detail={detailOf(trial)} /> },
  ];
  const best = bestTrial(trials);
  return (
    <>
      {best && <NetworkSketch title={`Best network, ${kernel}`} {...detailOf(best)} />}
      <Panel title={`Hyperparameters, ${kernel}`} note={NOTE}>
        <Table label="Members" columns={columns} rows={trials} />
      </Panel>
    </>
  );
}
