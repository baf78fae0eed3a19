import type { ReactNode } from 'react';
import type { ComparedExperiments, ListedExperiment } from '../../src/protocol/resources.js';
import { Fetched, Revision } from '../api/resources.js';
import { Subject } from '../chart/subject.js';
import { seriesColor } from '../design/colors.js';
import { Notice, Panel } from '../design/layout.js';
import { ExperimentTable } from '../experiments/experiment-table.js';
import type { WorkspaceProps } from '../experiments/experiments-view.js';
import { usePages } from '../table/pages.js';
import { pickColumn } from '../table/table.js';
import { useUrlState } from '../url-state/url-state.js';
import { CompareTables } from './compare-tables.js';
import { ErrorCharts } from './error-charts.js';
import { SearchCharts } from './search-charts.js';
import { SeedSpread } from './seed-spread.js';

function Comparison(props: {
  ticked: ListedExperiment[];
  compared: ComparedExperiments;
}): ReactNode {
  // The answer for the picks before stays on show until the next one arrives.
  const picked = props.ticked
    .flatMap((listed) =>
      props.compared.filter(({ name }) => name === listed.name).map((own) => ({ ...own, listed })),
    )
    .map((each, place) => ({ ...each, color: seriesColor(place) }));
  const { shown: entries, pager } = usePages('page', picked, 'ticked experiments');
  return (
    <>
      {pager}
      <CompareTables entries={entries} />
      <Subject of={{ experiments: entries.map(({ name }) => name).join(', ') }}>
        <SearchCharts entries={entries} />
        <ErrorCharts entries={entries} />
      </Subject>
      <SeedSpread picked={picked} />
    </>
  );
}

export function CompareView({ experiments, experiment }: WorkspaceProps): ReactNode {
  // Until some are ticked, the experiment on show stands beside the one made before it, or the next.
  const place = experiments.findIndex(({ id }) => id === experiment?.id) || 1;
  const neighbours = experiments.slice(place - 1, place + 1).map(({ name }) => name);
  // A link holds names, which have no commas. An id is given anew after its experiment is deleted.
  const [text, setText] = useUrlState('compare', neighbours.join());
  const names = [...new Set(text.split(',').filter(Boolean))];
  const ticked = names.flatMap((wanted) => experiments.find(({ name }) => name === wanted) ?? []);
  const missing = names.filter((wanted) => ticked.every(({ name }) => name !== wanted));
  const without = (gone: readonly string[]): string[] =>
    names.filter((name) => !gone.includes(name));
  const ticks = pickColumn(
    ({ name }) => `Compare ${name}`,
    ticked,
    ({ name }) => setText((names.includes(name) ? without([name]) : [...names, name]).join()),
  );
  const count = `${ticked.length} of ${experiments.length} ticked`;
  return (
    <>
      <Panel title="Experiments to compare" controls={<span className="muted">{count}</span>}>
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
        <Revision value={JSON.stringify(ticked)}>
          <Fetched<ComparedExperiments>
            path={`comparison?ids=${ticked.map(({ id }) => id)}`}
            inSeries
          >
            {(compared) => <Comparison ticked={ticked} compared={compared} />}
          </Fetched>
        </Revision>
      ) : (
        <Notice>Tick the experiments to compare.</Notice>
      )}
    </>
  );
}
