import type { StudySummary } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import type { TrialDetail, TrialRow } from '../../src/protocol/resources.js';
import { useResources } from '../api/resources.js';
import { SNAPSHOT } from '../api/snapshot.js';
import { LossChart } from '../chart/loss-chart.js';
import { useObjective } from '../chart/objective.js';
import { Badge } from '../design/badge.js';
import { seriesColor } from '../design/colors.js';
import { formatNumber } from '../design/format.js';
import { Columns, Panel } from '../design/layout.js';
import { LineTable, type Line } from '../table/line-table.js';
import { usePages } from '../table/pages.js';
import type { ChosenTrials } from './chosen-trials.js';
import { ModelFiles } from './model-files.js';
import { studyKey } from './study-names.js';
import { errorHeadline, fieldText, NUMBER, type TrialField } from './trial-fields.js';
import { ErrorPanel, LogPanel } from './trial-log.js';

function fieldLines(trials: readonly TrialRow[], fields: readonly TrialField[]): Line<TrialRow>[] {
  return fields
    .filter(
      (field) => field !== NUMBER && trials.some((trial) => field.position(trial) !== undefined),
    )
    .map((field) => {
      const differs = field.isParameter && new Set(trials.map(field.position)).size > 1;
      return {
        label: field.label,
        cell: (trial) => (differs ? <b>{fieldText(field, trial)}</b> : fieldText(field, trial)),
      };
    });
}

export function SideBySide(props: {
  study: StudySummary;
  chosen: ChosenTrials;
  fields: readonly TrialField[];
}): ReactNode {
  const { study, chosen, fields } = props;
  const { own } = useObjective();
  const { shown: trials, pager } = usePages(
    `page.${studyKey(study)}`,
    chosen.trials,
    'picked trials',
  );
  const details = useResources<TrialDetail>(trials.map(({ id }) => `trials/${id}`));
  const ofNetworks: Line<TrialRow>[] = [
    { label: 'Kept epoch', cell: ({ bestEpoch }) => formatNumber(bestEpoch) },
    { label: 'Model', cell: (_, place) => <ModelFiles detail={details[place].value} /> },
  ];
  const lines: Line<TrialRow>[] = [
    { label: 'State', cell: ({ state }) => <Badge state={state} /> },
    ...(trials.some(({ error }) => error)
      ? [{ label: 'Why it failed', cell: (trial: TrialRow) => errorHeadline(trial) ?? '–' }]
      : []),
    ...fieldLines(trials, fields),
    ...(own ? [] : ofNetworks),
  ];
  return (
    <>
      {pager}
      <Panel title="Side by side" controls={<button onClick={chosen.clear}>Clear</button>}>
        <LineTable
          label="Picked trials"
          heading="Field"
          items={trials}
          nameOf={({ number }) => `Trial ${number}`}
          lines={lines}
        />
      </Panel>
      <Columns count={2}>
        <LossChart
          title={`${own ? 'Reports' : 'Loss'} of the picked trials`}
          curves={trials.map((trial, place) => ({
            trial,
            name: `trial ${trial.number}`,
            color: seriesColor(place),
            detail: details[place],
          }))}
        />
        {trials.map(
          (trial) =>
            trial.error !== errorHeadline(trial) && <ErrorPanel key={trial.id} trial={trial} />,
        )}
        {!SNAPSHOT && trials.map((trial) => <LogPanel key={trial.id} trial={trial} />)}
      </Columns>
    </>
  );
}
