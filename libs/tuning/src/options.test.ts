// Calls as they are written by someone who knows Optuna, or who has no compiler to object.
import { expect, it } from 'vitest';
import * as tuning from './index.js';

const { asha, createStudy, gp, grid, hyperband, median, quasiRandom, random, tpe } = tuning;
const { parameterImportance, paretoFront } = tuning;
const bowl = (trial) => trial.float('x', -1, 1) ** 2;
const ask = () => createStudy().ask();
const optimize = (...args) => createStudy().optimize(...args);

it.each([
  [() => optimize(bowl, { n_trials: 5 }), /"n_trials".*"trials"/],
  [() => optimize(bowl, { timeout: 5 }), /"timeout".*"seconds"/],
  [() => optimize(bowl, { rounds: 5 }), /"rounds".*trials, seconds/],
  [() => optimize(bowl, { trials: '5' }), /trials is '5'/],
  [() => optimize(bowl, 5), /is 5.*\{ trials/],
  [() => optimize(bowl), /argument is missing/],
  [() => optimize({ trials: 5 }, bowl), /objective is \{ trials: 5 \}/],
  [() => optimize(bowl, { trials: 5, onTrial: [bowl] }), /onTrial is \[/],
  [() => optimize(bowl, { signal: new AbortController() }), /AbortController's `signal`/],
  [() => optimize(() => ({ state: 'FAIL' }), { trials: 1 }), /state 'FAIL'/],
  [() => createStudy('maximize'), /is 'maximize'.*direction/],
  [() => createStudy({ sampler: 'tpe' }), /sampler is 'tpe'.*tpe\(\)/],
  [() => createStudy({ sampler: tpe }), /sampler is \[Function: tpe\]/],
  [() => createStudy({ stopper: 'asha' }), /stopper is 'asha'/],
  [() => createStudy({ trials: 50 }), /trials is 50.*optimize/],
  [() => createStudy({ directions: 'maximize' }), /'maximize'.*list/],
  [() => createStudy().enqueue('x'), /given 'x'/],
  [() => tpe(42), /tpe's argument is 42.*seed/],
  [() => hyperband(), /hyperband's argument is missing.*maxSteps/],
  [() => ask().float('x', 1, 9, true), /is true.*log/],
  [() => ask().int('n', 1, 9, 2), /is 2.*step/],
  [() => ask().categorical('kind', 'relu', 'tanh'), /"kind".*'relu'.*list/],
  [() => ask().report(0.25, 3), /step is 0.25.*report\(step, value\)/],
  [() => parameterImportance(createStudy()), /study\.trials/],
  [() => parameterImportance([], { direction: 'min' }), /'min'.*minimize/],
  [() => paretoFront([], ['min', 'max']), /directions.0 is 'min'/],
])('%s cannot do what was meant, and says so', async (call, message) => {
  await expect(async () => call()).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

it.each([
  [() => createStudy({ pruner: asha() }), 'stopper'],
  [() => createStudy({ diretcion: 'maximize' }), 'direction'],
  [() => optimize(bowl, { trials: 2, n_jobs: 2 }), 'concurrency'],
  [() => optimize(bowl, { trials: 2, callbacks: [] }), 'onTrial'],
  [() => createStudy({ sampler: grid() }).optimize(bowl, { n_trials: 2 }), 'trials'],
  [() => tpe({ n_startup_trials: 3 }), 'startupTrials'],
  [() => gp({ nStartupTrials: 3 }), 'startupTrials'],
  [() => random({ random_state: 3 }), 'seed'],
  [() => quasiRandom({ Seed: 3 }), 'seed'],
  [() => grid({ point: 3 }), 'points'],
  [() => asha({ reduction_factor: 4 }), 'reduction'],
  [() => hyperband({ maxSteps: 9, min_resource: 3 }), 'minSteps'],
  [() => median({ n_warmup_steps: 3 }), 'minSteps'],
  [() => ask().float('x', 1, 9, { logScale: true }), 'log'],
  [() => parameterImportance([], { target: 1 }), 'objective'],
])('%s is refused, with the right name "%s"', async (call, name) => {
  await expect(async () => call()).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringContaining(`Did you mean "${name}"?`),
  });
});

it('takes an outcome that calls itself complete for complete', () => {
  const study = createStudy();
  expect(study.tell(study.ask(), { state: 'complete', values: 2 })).toMatchObject({
    state: 'complete',
    values: [2],
  });
});
