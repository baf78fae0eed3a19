import './shell.css';
import type { ExperimentSummary } from '@ektlab/workspace';
import { useEffect, type ReactNode } from 'react';
import type { Overview } from '../../src/protocol/resources.js';
import { ServerGone } from '../api/request.js';
import { Revision, useOverview } from '../api/resources.js';
import { SNAPSHOT } from '../api/snapshot.js';
import { Select } from '../design/fields.js';
import { formatDate } from '../design/format.js';
import { Notice } from '../design/layout.js';
import { useUrlChoice, useUrlState, useViewLink } from '../url-state/url-state.js';
import { ThemeSelect } from './theme-select.js';
import { ViewBoundary } from './view-boundary.js';
import { viewsFor, type View } from './views.js';

/** The one that the URL names; else one that is running; else the newest. */
function chooseExperiment({ experiments }: Overview, name: string): ExperimentSummary | undefined {
  if (name) return experiments.find((experiment) => experiment.name === name);
  return experiments.findLast(({ state }) => state === 'running') ?? experiments.at(-1);
}

function Connection({ error }: { error: Error | null }): ReactNode {
  if (SNAPSHOT) return <span className="muted">Report of {formatDate(SNAPSHOT.createdAt)}</span>;
  return (
    <span className={error ? 'connection lost' : 'connection'}>
      {error ? 'Not updating' : 'Live'}
    </span>
  );
}

function Navigation({ views, current }: { views: readonly View[]; current: View }): ReactNode {
  const linkToView = useViewLink();
  return (
    <nav aria-label="Views">
      {views.map(({ key, label }) => (
        <a
          key={key}
          href={linkToView({ view: key })}
          aria-current={key === current.key ? 'page' : undefined}
        >
          {label}
        </a>
      ))}
    </nav>
  );
}

function ExperimentSelect({ overview, name }: { overview: Overview; name: string }): ReactNode {
  const linkTo = useViewLink();
  return (
    <Select
      label="Experiment"
      value={name}
      options={overview.experiments.map((one) => one.name)}
      onChange={(experiment) => location.assign(linkTo({ experiment }))}
    />
  );
}

export function App(): ReactNode {
  const { value: overview, error, updatedAt } = useOverview();
  const [name, setName] = useUrlState('experiment');
  const experiment = overview && chooseExperiment(overview, name);
  const views = viewsFor(experiment);
  const [view] = useUrlChoice('view', views, ({ key }) => key);
  const revision = experiment?.state === 'running' ? updatedAt : JSON.stringify(experiment);

  // The URL names the experiment on show, which then stays when another one starts.
  useEffect(() => {
    if (experiment && !name) setName(experiment.name);
    document.title = [view.label, experiment?.name, 'ektlab'].filter(Boolean).join(' · ');
  });

  return (
    <>
      <header className="masthead">
        <div className="masthead-row">
          <h1>
            <svg viewBox="0 0 24 24" width={22} height={22} aria-hidden>
              <rect width={24} height={24} rx={3} fill="var(--accent)" />
              <path
                d="M3 19C6 19 6 5 9.5 5S14 18 21 19"
                fill="none"
                stroke="var(--panel)"
                strokeWidth={2}
              />
            </svg>
            ektlab
          </h1>
          {experiment && <ExperimentSelect overview={overview} name={experiment.name} />}
          <span className="masthead-end">
            <Connection error={error} />
            <ThemeSelect />
          </span>
        </div>
        <Navigation views={views} current={view} />
      </header>
      <main>
        {error && (
          <Notice fault>
            <p>
              <strong>{error.message}</strong>{' '}
              {error instanceof ServerGone && (
                <>
                  This page shows what it last received. Start <code>ektlab dashboard</code> again,
                  and open the address that it prints.
                </>
              )}
            </p>
          </Notice>
        )}
        {overview && name && !experiment && (
          <Notice fault>There is no experiment “{name}” here.</Notice>
        )}
        {overview && (
          <Revision value={String(revision)}>
            <ViewBoundary key={view.key === 'try' ? view.key : `${view.key} ${experiment?.id}`}>
              {view.render(overview)}
            </ViewBoundary>
          </Revision>
        )}
      </main>
    </>
  );
}
