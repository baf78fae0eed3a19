import './shell.css';
import { useEffect, type ReactNode } from 'react';
import type { ListedExperiment, Overview } from '../../src/protocol/resources.js';
import { ServerGone, SNAPSHOT } from '../api/request.js';
import { Revision, usePolled } from '../api/resources.js';
import { Select } from '../design/fields.js';
import { formatDate } from '../design/format.js';
import { Notice } from '../design/layout.js';
import { useUrlState, useViewLink } from '../url-state/url-state.js';
import { ThemeSelect } from './theme-select.js';
import { ViewBoundary } from './view-boundary.js';
import { viewsFor } from './views.js';

const LOGO = 'M3 19C6 19 6 5 9.5 5S14 18 21 19';

/** The one that the URL names; else one that is running; else the newest. */
function chooseExperiment({ experiments }: Overview, name: string): ListedExperiment | undefined {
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

export function App(): ReactNode {
  // The one request that is repeated all day. The others follow only when it shows a change.
  const { value: overview, error, updatedAt } = usePolled<Overview>('overview', 1);
  const [name, setName] = useUrlState('experiment');
  const [viewKey] = useUrlState('view');
  const linkTo = useViewLink();
  const experiment = overview && chooseExperiment(overview, name);
  const views = viewsFor(overview ?? { experiments: [] }, experiment);
  const view = views.find(({ key }) => key === viewKey) ?? views[0];
  const revision = experiment?.state === 'running' ? updatedAt : JSON.stringify(experiment);

  // The URL names the experiment on show, which then stays when another one starts.
  useEffect(() => {
    if (experiment && !name) setName(experiment.name);
  });
  const title = [view.label, experiment?.name, 'ektlab'].filter(Boolean).join(' · ');
  useEffect(() => {
    document.title = title;
  }, [title]);

  return (
    <>
      <header className="masthead">
        <div className="row masthead-row">
          <h1 className="row">
            <svg viewBox="0 0 24 24" width={22} height={22} aria-hidden>
              <rect width={24} height={24} rx={3} fill="var(--accent)" />
              <path d={LOGO} fill="none" stroke="var(--panel)" strokeWidth={2} />
            </svg>
            ektlab
          </h1>
          {experiment && (
            <Select
              label="Experiment"
              value={experiment.name}
              options={overview.experiments.map((one) => one.name)}
              onChange={(next) => location.assign(linkTo({ experiment: next }))}
            />
          )}
          <span className="row masthead-end">
            <Connection error={error} />
            <ThemeSelect />
          </span>
        </div>
        <nav className="row" aria-label="Views">
          {views.map(({ key, label }) => (
            <a
              key={key}
              href={linkTo({ view: key })}
              aria-current={key === view.key ? 'page' : undefined}
            >
              {label}
            </a>
          ))}
        </nav>
      </header>
      <main className="section">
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
              {view.content}
            </ViewBoundary>
          </Revision>
        )}
      </main>
    </>
  );
}
