import './experiments.css';
import type { ReactNode } from 'react';
import type { ListedExperiment, Overview } from '../../src/protocol/resources.js';
import { SNAPSHOT } from '../api/request.js';
import { Notice, Panel, Section } from '../design/layout.js';
import { Stages } from '../stages/stages.js';
import { useViewLink } from '../url-state/url-state.js';
import { ChecksPanel } from '../validation/checks-panel.js';
import { Configuration } from './configuration.js';
import { ExperimentTable } from './experiment-table.js';
import { ShippedFronts, ShippedLinks } from './shipped-studies.js';

function EmptyWorkspace({ folder }: { folder?: string }): ReactNode {
  const linkTo = useViewLink();
  return (
    <Section title="No experiments yet">
      <Notice>
        <p>
          The workspace <code>{folder}</code> is empty. Start an experiment in it, and it will
          appear here as it runs:
        </p>
        <p>
          <code>ektlab run quickstart</code> or, in a checkout, <code>npm start</code>
        </p>
        <p>
          Meanwhile, <a href={linkTo({ view: 'try' })}>try a state</a> with a pretrained ensemble,
          or see the <a href={linkTo({ view: 'events' })}>transport results</a>.
        </p>
      </Notice>
    </Section>
  );
}

/** The workspace, and the experiment on show. */
export type WorkspaceProps = Overview & { readonly experiment?: ListedExperiment };

export function ExperimentsView({ folder, experiments, experiment }: WorkspaceProps): ReactNode {
  if (!experiments.length)
    return (
      <>
        <EmptyWorkspace folder={folder} />
        <ShippedFronts />
      </>
    );
  return (
    <>
      <Panel title="Experiments" controls={<code className="muted">{folder}</code>}>
        <ExperimentTable experiments={experiments} />
      </Panel>
      {experiment && (
        <Section
          title={experiment.name}
          controls={<span className="muted">Run by ektlab {experiment.version}</span>}
        >
          {experiment.note && <pre>{experiment.note}</pre>}
          <Stages experiment={experiment} />
          {experiment.verdict && (
            <ChecksPanel verdict={experiment.verdict} hasQuarks={Boolean(experiment.row.nf)} />
          )}
          <Configuration config={experiment.config} />
        </Section>
      )}
      {!SNAPSHOT && <ShippedLinks />}
    </>
  );
}
