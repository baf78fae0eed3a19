import { createHash } from 'node:crypto';
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Json, TrialRecord } from '../store/records.js';
import { Store } from '../store/store.js';

const DISTRIBUTIONS: Record<string, Json> = {
  rate: { type: 'float', low: 1e-4, high: 1, log: true },
  shift: { type: 'float', low: -1, high: 1, step: 0.25 },
  'hidden.length': { type: 'int', low: 1, high: 2 },
  'hidden.0': { type: 'categorical', choices: [16, 32, 64] },
  'hidden.1': { type: 'int', low: 8, high: 64, step: 8 },
  note: { type: 'categorical', choices: [null, true, '=1+1', `it's "λ"`] },
};

/** A workspace in `folder` with an empty search, and ways to fill it as a run would. */
export function openSampleSearch(
  folder: string,
  { name = 'sample', kernel = 'elastic', objectives = ['loss'] } = {},
) {
  const store = new Store(join(folder, 'ektlab.sqlite'));
  const experiment = store.beginRun({ name, config: { seed: 7 }, version: '1.2.3' }, ['search']);
  const study = store.openStudy({
    experimentId: experiment.id,
    stage: 'search',
    name: kernel,
    fingerprint: 'a',
    objectives,
    definition: { epochs: 3 },
  });
  store.updateStage(experiment.id, 'search', { state: 'running' });

  function report(trial: TrialRecord, losses: number[], first = 1) {
    losses.forEach((loss, index) =>
      store.recordEpoch(trial, {
        epoch: first + index,
        trainLoss: loss / 2,
        validationLoss: loss,
        sparsity: 0,
        learningRate: 0.1,
      }),
    );
    return trial;
  }

  function start(number: number, params: Record<string, Json> = { rate: 0.5 }) {
    const distributions = Object.fromEntries(
      Object.keys(params).map((key) => [key, DISTRIBUTIONS[key]]),
    );
    return store.startTrial({
      studyId: study.id,
      number,
      params,
      distributions,
      attributes: { configuration: { batchSize: 32 } },
    });
  }

  function attach(fileName: string, text: string, trialId: number | null = null) {
    const path = `files/${trialId}/${fileName}`;
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
    store.recordArtifact({
      studyId: study.id,
      trialId,
      name: fileName,
      path,
      hash: createHash('sha256').update(text).digest('hex'),
    });
    return join(folder, path);
  }

  /** One trial in each state, with a conditional parameter, losses that are not finite, and files. */
  function fill() {
    const values = (loss: number) => [loss, 100].slice(0, objectives.length);
    const best = report(
      start(0, {
        rate: 0.01,
        shift: -0.75,
        'hidden.length': 2,
        'hidden.0': 64,
        'hidden.1': 24,
        note: `it's "λ"`,
      }),
      [3, 2, 1],
    );
    store.finishTrial(best, { state: 'complete', values: values(1), attributes: { weights: 100 } });
    attach('network.model', 'weights', best.id);
    const stopped = report(
      start(1, { rate: 1e-4, 'hidden.length': 1, 'hidden.0': 16, note: '=1+1' }),
      [9],
    );
    store.finishTrial(stopped, { state: 'pruned', values: values(9) });
    store.finishTrial(report(start(2, { rate: 1, note: null }), [Infinity, -Infinity, NaN]), {
      state: 'failed',
      error: '@diverged,\n=at "once"',
    });
    report(start(3, { rate: 0.5, note: true }), [5]);
    attach('ensemble/a b&c?.json', '{}');
  }

  return { store, experiment, study, start, report, attach, fill };
}
