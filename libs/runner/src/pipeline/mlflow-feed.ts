import { isInputError } from '@ektlab/base';
import { findMlflowDestination, MlflowFeed, type ExperimentRecord } from '@ektlab/tracking';
import type { AnyRun } from '../run/context.js';

/** Starts to feed the run's MLflow server, if it has one. */
export function startMlflowFeed(run: AnyRun, experiment: ExperimentRecord): MlflowFeed | undefined {
  const { notify: onNotice } = run;
  try {
    // One that was renamed goes on where its earlier trials are.
    const last = experiment.firstName ? run.store.lastDestination(experiment.id) : undefined;
    const name = last?.name || experiment.name;
    const destination = findMlflowDestination({ ...experiment, name }, process.env);
    return (
      destination && new MlflowFeed({ store: run.store, experiment, ...destination, onNotice })
    );
  } catch (error) {
    // The variables may be meant for other programs, and the store keeps everything anyway.
    if (!isInputError(error)) throw error;
    onNotice(
      `${error.message} This run goes on without MLflow; \`ektlab sync\` can send it later.`,
    );
    return undefined;
  }
}
