import type { ReactNode } from 'react';
import type { TrialLog, TrialRow } from '../../src/protocol/resources.js';
import { Loaded, useResource } from '../api/resources.js';
import { Panel } from '../design/layout.js';

export function LogPanel({ trial }: { trial: TrialRow }): ReactNode {
  const log = useResource<TrialLog>(`trials/${trial.id}/log`);
  const title = `Log of trial ${trial.number}`;
  return (
    <Panel title={title}>
      <Loaded resource={log}>
        {({ text }) => (
          <div className="trial-log" role="group" aria-label={`${title}, scrollable`} tabIndex={0}>
            <pre>{text || 'It has no log.'}</pre>
          </div>
        )}
      </Loaded>
    </Panel>
  );
}

export function ErrorPanel({ trial }: { trial: TrialRow }): ReactNode {
  const title = `Error of trial ${trial.number}`;
  return (
    <Panel title={title}>
      <div className="trial-error" role="group" aria-label={`${title}, scrollable`} tabIndex={0}>
        <pre>{trial.error}</pre>
      </div>
    </Panel>
  );
}
