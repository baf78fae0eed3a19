import { statSync } from 'node:fs';
import { fingerprintOf } from '@ektlab/workspace';
import type { RunContext } from '../../run/context.js';
import type { Experiment } from '../../schema/experiment.js';

function requestOf({ refine, validation }: Experiment): string {
  return fingerprintOf([refine, validation.times, validation.events]);
}

/**
 * Whether every run since the stored refinement began has asked for the same one, from the same
 * files. Version 1 of the workspace hashed the user's states as one Node computed them, so under
 * another Node only the record of its runs can tell.
 */
export function isAskedAsBefore({ store, experimentId, experiment }: RunContext): boolean {
  const studies = store.studies(experimentId);
  const last = studies.findLast(({ stage, current }) => current && stage === 'refine');
  const runs = store.runsSince(experimentId, last?.createdAt ?? 0);
  const files = experiment.refine?.states.flatMap(({ input }) => input ?? []) ?? [];
  return (
    runs.every(
      ({ config }) => requestOf(config as unknown as Experiment) === requestOf(experiment),
    ) &&
    // Unlike the time of modification, this one also changes when another file is moved in.
    files.every((file) => statSync(file).ctimeMs < runs[0].startedAt)
  );
}
