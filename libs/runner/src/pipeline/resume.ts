import {
  fingerprintOf,
  firstVersionFingerprints,
  revisionsOf,
  type StageName,
  type StageResults,
} from '@ektlab/workspace';
import type { RunContext } from '../run/context.js';
import type { Stage, Step } from '../run/stage.js';
import { areIntact } from '../run/stored-files.js';
import { trackProgress } from './stage-progress.js';

/** Runs a stage and keeps its record, or reuses its result if its inputs have not changed. */
export async function runOrReuse<Name extends StageName>(
  run: RunContext<unknown>,
  { name, jobs }: Pick<Stage<Name>, 'name' | 'jobs'>,
  step: Step<Name>,
): Promise<StageResults[Name]> {
  const { store, experimentId } = run;
  const stages = store.stages(experimentId);
  const position = stages.findIndex((record) => record.name === name);
  const record = stages[position];
  const revisions = revisionsOf(jobs.flatMap(({ dependsOn }) => dependsOn));
  const inputs = revisions ? { inputs: step.inputs, revisions } : step.inputs;
  const names = [fingerprintOf(inputs), ...firstVersionFingerprints(inputs, run.storedGrids)];
  // Only version 1 of the workspace recorded no pace. Later fingerprints hold under any Node.
  const isFirstVersion = !revisions && record.pace === null;
  const isVouchedFor = isFirstVersion && record.state === 'complete' && step.isUnchanged?.();
  if (isVouchedFor && record.fingerprint) names.push(record.fingerprint);
  // A fingerprint of version 1 stays, since that of a later stage may hold it.
  const fingerprint = names.find((each) => each === record.fingerprint) ?? names[0];
  const unchanged = record.fingerprint === fingerprint;

  // A pending stage with a result was complete until an earlier stage ran again.
  if (unchanged && record.result && (record.state === 'complete' || record.state === 'pending')) {
    const result = record.result as unknown as StageResults[Name];
    if ((await areIntact(run, step.files(result))) && ((await step.isWhole?.()) ?? true)) {
      if (record.state === 'pending') await step.reinstate?.(result);
      store.updateStage(experimentId, name, { state: 'complete' });
      run.emit({ kind: 'reused', stage: name });
      return result;
    }
  }

  const spent = unchanged ? record.seconds : 0;
  store.atomically(() => {
    store.updateStage(experimentId, name, {
      state: 'running',
      fingerprint,
      done: 0,
      seconds: spent,
      earlierSeconds: (record.earlierSeconds ?? 0) + (record.seconds - spent),
      pace: 0,
      result: null,
      error: null,
    });
    for (const later of stages.slice(position + 1)) {
      const forgotten =
        later.state === 'complete' || later.state === 'pending' ? {} : { result: null };
      store.updateStage(experimentId, later.name, { state: 'pending', error: null, ...forgotten });
    }
  });
  run.emit({ kind: 'started', stage: name });

  const { report, seconds, stop } = trackProgress(run, name, spent);
  try {
    const result = await step.work(report, spent);
    store.updateStage(experimentId, name, { state: 'complete', seconds: seconds(), result });
    run.emit({ kind: 'finished', stage: name, seconds: seconds() });
    return result;
  } catch (error) {
    if (!run.signal.aborted) {
      const message = error instanceof Error ? error.message : String(error);
      store.updateStage(experimentId, name, {
        state: 'failed',
        seconds: seconds(),
        error: message,
      });
    }
    throw error;
  } finally {
    stop();
  }
}
