import './search.css';
import type { ExperimentSummary, StudySummary } from '@ektlab/workspace';
import { useEffect, useMemo, type ReactNode } from 'react';
import type { Importance, Trials } from '../../src/protocol/resources.js';
import { Fetched, useResource } from '../api/resources.js';
import { Objective, useObjective } from '../chart/objective.js';
import { Subject } from '../chart/subject.js';
import { Select } from '../design/fields.js';
import { formatNumber } from '../design/format.js';
import { Columns, Panel, Readings, Section } from '../design/layout.js';
import { AwaitingStage, isTuned } from '../stages/stages.js';
import { FilterBox } from '../table/filter-box.js';
import { parseFilter } from '../table/filter.js';
import { updateUrlState, useUrlState, useViewLink } from '../url-state/url-state.js';
import { picksKey, studyKey, useChosenTrials } from './chosen-trials.js';
import { ImportanceChart } from './importance-chart.js';
import { ParallelCoordinates } from './parallel-coordinates.js';
import { ParameterCharts } from './parameter-charts.js';
import { SideBySide } from './side-by-side.js';
import { HistoryChart, ParetoChart } from './study-charts.js';
import { bestTrial, fieldsOf, objectiveField } from './trial-fields.js';
import {
  decodeBrushes,
  describeBrushes,
  encodeBrushes,
  isBrushed,
  trialFilter,
} from './trial-filter.js';
import { TrialTable } from './trial-table.js';

const HINT =
  'Tick trials, or click them in a chart, to see them side by side, with their whole errors.';

const studyLabel = ({ stage, name }: StudySummary): string => `${name} (${stage})`;

function StudyReadings({ trials }: Pick<Trials, 'trials'>): ReactNode {
  const { word } = useObjective();
  const best = bestTrial(trials);
  const count = (wanted: string): number => trials.filter(({ state }) => state === wanted).length;
  return (
    <Readings
      values={{
        [`Best ${word}`]: formatNumber(best?.loss),
        'Best trial': formatNumber(best?.number),
        Complete: count('complete'),
        'Stopped early': count('pruned'),
        Failed: count('failed'),
        Running: count('running'),
        ...(count('interrupted') > 0 && { Interrupted: count('interrupted') }),
      }}
    />
  );
}

function Study({ study, content }: { study: StudySummary; content: Trials }): ReactNode {
  const { trials, own } = content;
  const hasFront = !own || own.second !== undefined;
  const fields = useMemo(() => fieldsOf(content), [content]);
  const importance = useResource<Importance>({
    path: `studies/${study.id}/importance`,
    revision: `${study.uuid} ${study.finished}`,
  });
  const [filterText] = useUrlState('filter');
  const [brushText, setBrushText] = useUrlState('brush');
  const chosen = useChosenTrials(study, trials);

  const filter = useMemo(() => parseFilter(filterText, trialFilter(fields)), [filterText, fields]);
  const brushes = useMemo(() => decodeBrushes(brushText, fields), [brushText, fields]);
  const shown = useMemo(
    () => trials.filter((trial) => filter.test(trial) && isBrushed(trial, brushes, fields)),
    [trials, filter, brushes, fields],
  );

  const common = { trials, chosen };
  const controls = (
    <>
      <FilterBox
        count={{ shown: shown.length, total: trials.length }}
        noun="trial"
        example={`complete ${objectiveField(fields).key}<0.01`}
      />
      <button
        disabled={!filterText && !brushes.size}
        onClick={() => updateUrlState({ filter: undefined, brush: undefined })}
      >
        Show all
      </button>
    </>
  );
  return (
    <Objective value={content}>
      <StudyReadings trials={trials} />
      <Columns count={hasFront ? 3 : 2}>
        <HistoryChart {...common} />
        {hasFront && <ParetoChart {...common} />}
        <ImportanceChart importance={importance} trials={trials} fields={fields} />
      </Columns>
      {(importance.value ?? importance.error) && (
        <ParameterCharts {...common} importance={importance.value ?? []} fields={fields} />
      )}
      <Subject of={{ filter: filterText, ranges: describeBrushes(brushes, fields) }}>
        <ParallelCoordinates
          trials={trials}
          shown={shown}
          fields={fields}
          brushes={brushes}
          onBrush={(next) => setBrushText(encodeBrushes(next))}
        />
      </Subject>
      <Panel title="Trials" controls={controls} note={HINT}>
        {filter.problems.length > 0 && (
          <p className="problem" role="alert">
            {filter.problems.join(' ')}
          </p>
        )}
        <TrialTable trials={shown} fields={fields} chosen={chosen} />
      </Panel>
      {chosen.trials.length > 0 && <SideBySide study={study} chosen={chosen} fields={fields} />}
    </Objective>
  );
}

export function SearchView({ experiment }: { experiment: ExperimentSummary }): ReactNode {
  const { studies } = experiment;
  const linkTo = useViewLink();
  const [wanted] = useUrlState('study');
  const study = studies.find((one) => studyKey(one) === wanted) ?? studies[0];
  // In a link, `trials` is short for the picks of the study on show.
  const [picks] = useUrlState('trials');
  useEffect(() => {
    if (picks && study) updateUrlState({ trials: undefined, [picksKey(study)]: picks });
  }, [picks, study]);
  if (!studies.length) return <AwaitingStage experiment={experiment} name="search" />;
  const select = (
    <Select
      label="Study"
      value={studyKey(study)}
      options={studies.map((one) => [studyKey(one), studyLabel(one)])}
      onChange={(key) => location.assign(linkTo({ view: 'search', study: key }))}
    />
  );
  const ofNetworks = !isTuned(experiment);
  return (
    <Section title={ofNetworks ? 'Architecture search' : 'Search'} controls={ofNetworks && select}>
      <Subject of={{ study: ofNetworks ? studyLabel(study) : undefined }}>
        <Fetched<Trials> path={`studies/${study.id}/trials`}>
          {(content) => <Study study={study} content={content} />}
        </Fetched>
      </Subject>
    </Section>
  );
}
