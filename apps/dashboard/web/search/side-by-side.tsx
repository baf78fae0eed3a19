import type { StudySummary } from '@ektlab/workspace';
import { Fragment, type ReactNode } from 'react';
import type { TrialDetail, TrialLog, TrialRow } from '../../src/protocol/resources.js';
import { SNAPSHOT } from '../api/request.js';
import { Fetched, useResources } from '../api/resources.js';
import { LossChart } from '../chart/loss-chart.js';
import { useObjective } from '../chart/objective.js';
import { Badge } from '../design/badge.js';
import { seriesColor } from '../design/colors.js';
import { formatNumber } from '../design/format.js';
import { Columns, Panel } from '../design/layout.js';
import { LineTable, type Line } from '../table/line-table.js';
import { usePages } from '../table/pages.js';
import { studyKey, type ChosenTrials } from './chosen-trials.js';
import { ModelFiles } from './model-files.js';
import { errorHeadline, fieldText, NUMBER, type TrialField } from './trial-fields.js';

function fieldLines(trials: readonly TrialRow[], fields: readonly TrialField[]): Line[] {
  return fields.flatMap((field) => {
    const positions = new Set(trials.map(field.position));
    if (field === NUMBER || (positions.size === 1 && positions.has(undefined))) return [];
    const Cell = field.isParameter && positions.size > 1 ? 'b' : Fragment;
    return [[field.label, ...trials.map((trial) => <Cell>{fieldText(field, trial)}</Cell>)]];
  });
}

function TextPanel(props: {
  kind: 'Log' | 'Error';
  trial: TrialRow;
  children: ReactNode;
}): ReactNode {
  const title = `${props.kind} of trial ${props.trial.number}`;
  const className = `trial-${props.kind.toLowerCase()}`;
  return (
    <Panel title={title}>
      <div className={className} role="group" aria-label={`${title}, scrollable`} tabIndex={0}>
        {props.children}
      </div>
    </Panel>
  );
}

export function SideBySide(props: {
  study: StudySummary;
  chosen: ChosenTrials;
  fields: readonly TrialField[];
}): ReactNode {
  const { study, chosen, fields } = props;
  const { own } = useObjective();
  const pageKey = `page.${studyKey(study)}`;
  const { shown: trials, pager } = usePages(pageKey, chosen.trials, 'picked trials');
  const details = useResources<TrialDetail>(trials.map(({ id }) => `trials/${id}`));
  const headings = ['Field', ...trials.map(({ number }) => `Trial ${number}`)];
  const failures = ['Why it failed', ...trials.map((trial) => errorHeadline(trial) ?? '–')];
  const ofNetworks = [
    ['Kept epoch', ...trials.map(({ bestEpoch }) => formatNumber(bestEpoch))],
    ['Model', ...details.map(({ value }) => <ModelFiles detail={value} />)],
  ];
  const lines = [
    ['State', ...trials.map(({ state }) => <Badge state={state} />)],
    ...(trials.some(({ error }) => error) ? [failures] : []),
    ...fieldLines(trials, fields),
    ...(own ? [] : ofNetworks),
  ];
  return (
    <>
      {pager}
      <Panel title="Side by side" controls={<button onClick={chosen.clear}>Clear</button>}>
        <LineTable label="Picked trials" headings={headings} lines={lines} />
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
        {trials
          .filter((trial) => trial.error !== errorHeadline(trial))
          .map((trial) => (
            <TextPanel key={trial.id} kind="Error" trial={trial}>
              <pre>{trial.error}</pre>
            </TextPanel>
          ))}
        {!SNAPSHOT &&
          trials.map((trial) => (
            <TextPanel key={trial.id} kind="Log" trial={trial}>
              <Fetched<TrialLog> path={`trials/${trial.id}/log`}>
                {({ text }) => <pre>{text || 'It has no log.'}</pre>}
              </Fetched>
            </TextPanel>
          ))}
      </Columns>
    </>
  );
}
