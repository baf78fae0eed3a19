import type { ExperimentSummary } from '@ektlab/workspace';
import type { ReactNode } from 'react';
import type {
  ComparedExperiments,
  ListedExperiment,
  Overview,
} from '../../src/protocol/resources.js';
import { Loaded, Revision, useSeries } from '../api/resources.js';
import { Subject } from '../chart/subject.js';
import { seriesColor } from '../design/colors.js';
import { Notice, Panel } from '../design/layout.js';
import { ExperimentTable } from '../experiments/experiment-table.js';
import { usePages } from '../table/pages.js';
import type { Column } from '../table/table.js';
import { useUrlState } from '../url-state/url-state.js';
import { DifferenceTable, ResultTable } from './compare-tables.js';
import type { Picked } from './entry.js';
import { ErrorCharts } from './error-charts.js';
import { SearchCharts } from './search-charts.js';
import { SeedSpread } from './seed-spread.js';

function Comparison({ picked }: { picked: readonly Picked[] }): ReactNode {
  const { shown, pager } = usePages('page', picked, 'ticked experiments');
  const entries = shown.map((each, place) => ({ ...each, color: seriesColor(place) }));
  return (
    <>
      {pager}
      <DifferenceTable entries={entries} />
      <ResultTable entries={entries} />
      <Subject of={{ experiments: entries.map(({ name }) => name).join(', ') }}>
        <SearchCharts entries={entries} />
        <ErrorCharts entries={entries} />
      </Subject>
      <SeedSpread picked={picked} />
    </>
  );
}

function ComparisonLoader({ ticked }: { ticked: readonly ListedExperiment[] }): ReactNode {
  const revision = JSON.stringify(ticked);
  const resource = useSeries<ComparedExperiments>(
    `comparison?ids=${ticked.map(({ id }) => id)}`,
    revision,
  );
  // The answer for the picks before stays on show until the next one arrives.
  const pickedOf = (compared: ComparedExperiments): Picked[] =>
    ticked.flatMap((listed) =>
      compared.filter(({ name }) => name === listed.name).map((own) => ({ ...own, listed })),
    );
  return (
    <Revision value={revision}>
      <Loaded resource={resource}>
        {(compared) => <Comparison picked={pickedOf(compared)} />}
      </Loaded>
    </Revision>
  );
}

export function CompareView(props: {
  overview: Overview;
  experiment: ExperimentSummary;
}): ReactNode {
  const { experiments } = props.overview;
  // Until some are ticked, the experiment on show stands beside the one made before it, or the next.
  const place = Math.max(
    experiments.findIndex(({ id }) => id === props.experiment.id),
    1,
  );
  const neighbours = experiments.slice(place - 1, place + 1).map(({ name }) => name);
  // A link holds names, which have no commas. An id is given anew after its experiment is deleted.
  const [text, setText] = useUrlState('compare', neighbours.join());
  const names = [...new Set(text.split(',').filter(Boolean))];
  const ticked = names.flatMap((wanted) => experiments.find(({ name }) => name === wanted) ?? []);
  const missing = names.filter((wanted) => ticked.every(({ name }) => name !== wanted));
  const without = (gone: readonly string[]): string[] =>
    names.filter((name) => !gone.includes(name));
  const ticks: Column<ListedExperiment> = {
    key: 'picked',
    label: 'Pick',
    cell: ({ name }) => (
      <input
        type="checkbox"
        aria-label={`Compare ${name}`}
        checked={names.includes(name)}
        onChange={() => setText((names.includes(name) ? without([name]) : [...names, name]).join())}
      />
    ),
  };
  return (
    <>
      <Panel
        title="Experiments to compare"
        controls={
          <span className="muted">
            {ticked.length} of {experiments.length} ticked
          </span>
        }
      >
        <ExperimentTable experiments={experiments} leading={ticks} />
      </Panel>
      {missing.length > 0 && (
        <Notice fault>
          <p>
            There is no experiment {missing.map((name) => `“${name}”`).join(' or ')} here. It may
            have been deleted or renamed.{' '}
            <button onClick={() => setText(without(missing).join())}>Leave out</button>
          </p>
        </Notice>
      )}
      {ticked.length ? (
        <ComparisonLoader ticked={ticked} />
      ) : (
        <Notice>Tick the experiments to compare.</Notice>
      )}
    </>
  );
}
