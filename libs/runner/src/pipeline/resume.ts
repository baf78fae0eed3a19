import {
  fingerprintOf,
  type StageName,
  type StageResults,
  type StoredFile,
} from '@ektlab/workspace';
import { publish } from '../publishing/publish.js';
import type { AnyRun } from '../run/context.js';
import { ensembleFiles } from '../run/members.js';
import { hasResult, withRevisions, type Stage, type Step } from '../run/stage.js';
import { areIntact, inWorkspace } from '../run/stored-files.js';
import { trackProgress } from './stage-progress.js';

/** The files that a stage has made, which must be intact for its result to be reused. */
function filesOf(run: AnyRun, result: StageResults[StageName]): readonly StoredFile[] {
  if ('files' in result) return result.files.map((own) => inWorkspace(run, own));
  const networks = 'members' in result ? Object.values(ensembleFiles(run, result.members)) : [];
  return [...('shards' in result ? result.shards : []), ...networks];
}

/** Runs a stage and keeps its record, or reuses its result if its inputs have not changed. */
export async function runOrReuse<Name extends StageName>(
  run: AnyRun,
  stage: Pick<Stage<Name>, 'name' | 'jobs'>,
  step: Step<Name>,
): Promise<StageResults[Name]> {
  const { store, experimentId } = run;
  const { name } = stage;
  const stages = store.stages(experimentId);
  const position = stages.findIndex((record) => record.name === name);
  const record = stages[position];
  const fingerprint = fingerprintOf(withRevisions(stage, step));
  const unchanged = record.fingerprint === fingerprint;

  if (unchanged && hasResult(record)) {
    const result = record.result as unknown as StageResults[Name];
    if (await areIntact(run, filesOf(run, result))) {
      if (record.state === 'pending') await publish(run, result);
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
      const result = hasResult(later) ? later.result : null;
      store.updateStage(experimentId, later.name, { state: 'pending', error: null, result });
    }
  });
  run.emit({ kind: 'started', stage: name });

  const { report, seconds, stop } = trackProgress(run, name, spent);
  try {
    const result = await step.work(report, spent);
    await publish(run, result);
    store.updateStage(experimentId, name, { state: 'complete', seconds: seconds(), result });
    run.emit({ kind: 'finished', stage: name, seconds: seconds() });
    return result;
  } catch (error) {
    const message = error instanceof Error ? error.message : String(error);
    const failed = { state: 'failed', seconds: seconds(), error: message } as const;
    if (!run.signal.aborted) store.updateStage(experimentId, name, failed);
    throw error;
  } finally {
    stop();
  }
}
