import type { ExperimentRecord } from '@ektlab/tracking';
import { describeChanges } from '@ektlab/workspace';
import { schemaFieldsOf } from '../experiment/defaults.js';
import type { RunContext } from '../run/context.js';
import { keepVersion } from './versions.js';

/** Names the fields that differ from the last run's, and saves an ensemble that has no version yet. */
export async function takeOver(run: RunContext, last: ExperimentRecord): Promise<void> {
  // A field that an earlier release did not have has not changed by getting its default.
  const before = { ...Object(last.config), ...schemaFieldsOf(last.config) };
  const changes = describeChanges(before, run.experiment);
  if (changes.length > 0) {
    const message = ['Changed since the last run:', ...changes].join('\n  ');
    run.emit({ kind: 'notice', message });
  }
  const complete = run.store
    .stages(run.experimentId)
    .flatMap(({ name, state }) => (state === 'complete' ? [name] : []));
  // A run that only goes on would keep an ensemble that is not finished.
  if (complete.includes(changes.length > 0 ? 'ensemble' : 'validate'))
    await keepVersion(run, before);
}
