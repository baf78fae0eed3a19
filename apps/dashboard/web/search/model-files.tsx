import type { ReactNode } from 'react';
import type { TrialDetail } from '../../src/protocol/resources.js';

export function ModelFiles({ detail }: { detail?: TrialDetail }): ReactNode {
  if (!detail?.files.length) return '–';
  return detail.files.map(({ path, missing }) => (
    <div key={path} title={path}>
      {missing ? (
        <span className="model-file">
          <code>{path}</code> <span className="badge badge-bad">missing</span>
        </span>
      ) : (
        'stored'
      )}
    </div>
  ));
}
