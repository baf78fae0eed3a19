import { setTimeout } from 'node:timers/promises';
import { describe, expect, it } from 'vitest';
import { tpe } from './samplers/tpe.js';
import { createStudy, type Study } from './study.js';
import type { Trial } from './trial.js';

const parabola = (trial: Trial) => (trial.float('x', -5, 5) - 2) ** 2 + trial.int('n', 1, 4);
const stored = (study: Study) => JSON.parse(JSON.stringify(study.trials));

describe('a study', () => {
  it('finds the minimum of the example in the manual', async () => {
    const study = createStudy({ direction: 'minimize', sampler: tpe({ seed: 1 }) });
    await study.optimize(parabola, { trials: 100 });
    expect(study.best.value).toBeCloseTo(1, 2);
    expect(study.best.params).toEqual({ x: expect.closeTo(2, 1), n: 1 });
  });

  it('maximizes when asked to', async () => {
    const study = createStudy({ direction: 'maximize' });
    await study.optimize((trial) => -parabola(trial), { trials: 100 });
    expect(study.best.value).toBeCloseTo(-1, 2);
  });

  it.each(['minimize', 'maximize'] as const)(
    'never takes NaN or an infinity for the best, or stores one, when it is to %s',
    (direction) => {
      const study = createStudy({ direction });
      for (const value of [NaN, -Infinity, 3, Infinity]) {
        const trial = study.ask();
        trial.report(1, value);
        study.tell(trial, value);
      }
      expect(study.best.value).toBe(3);
      expect(study.trials[0]).toMatchObject({ state: 'failed', error: 'The objective was NaN.' });
      expect(stored(study)).toEqual(study.trials);
    },
  );

  it('does not take a trial that was stopped early for the best', () => {
    const study = createStudy();
    const trial = study.ask();
    trial.report(1, 0.5);
    expect(study.tell(trial, { state: 'pruned' }).values).toEqual([0.5]);
    expect(() => study.best).toThrow('No trial is complete');
  });

  it('ignores whatever comes late from a trial that was given up', () => {
    const study = createStudy();
    const trial = study.ask();
    study.tell(trial, { state: 'failed' });
    const before = stored(study);
    trial.float('x', 0, 1);
    trial.report(1, 0);
    study.tell(trial, 0);
    study.tell(trial.number, 0);
    expect(study.trials).toEqual(before);
    expect(trial.shouldStop()).toBe(true);
  });

  it('runs queued values first, and not again after a restore', async () => {
    let trials = [];
    for (const budget of [1, 5]) {
      const study = createStudy({ trials });
      study.enqueue({ x: 2, n: 1 });
      study.enqueue({ x: -1 });
      await study.optimize(parabola, { trials: budget });
      trials = stored(study);
    }
    const xs = trials.map(({ params }) => params.x);
    expect(xs.slice(0, 2)).toEqual([2, -1]);
    expect(new Set(xs).size).toBe(5);
  });

  it.each([
    [(trial: Trial) => trial.float('x', 2, 1), /"x".*from 2 down to 1/],
    [(trial: Trial) => trial.float('x', 0, 1, { log: true }), /"x".*cannot start at 0/],
    [(trial: Trial) => trial.int('n', 0.5, 2), /"n".*whole/],
    [(trial: Trial) => trial.categorical('c', []), /"c".*no choices/],
    [(trial: Trial) => trial.float('x', 0, 1) + trial.float('x', 0, 2), /own name/],
    [(trial: Trial) => trial.float('queued', 0, 1), /value 7 of "queued"/],
    [() => undefined, /gave undefined. Return one number/],
    [() => [1, 2], /Return one number/],
  ])('names the fault of a bad objective (%#)', async (objective, message) => {
    const study = createStudy();
    study.enqueue({ queued: 7 });
    await expect(study.optimize(objective as never, { trials: 3 })).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
    expect(study.trials.map(({ state }) => state)).toEqual(['failed']);
  });
});

describe('a restored study', () => {
  it('finishes an interrupted trial under its number and params, then the budget', async () => {
    const first = createStudy();
    await first.optimize(parabola, { trials: 3 });
    parabola(first.ask());
    const study = createStudy({ trials: stored(first), sampler: tpe({ seed: 9 }) });
    await study.optimize(parabola, { trials: 6 });
    expect(study.trials.map(({ state }) => state)).toEqual(Array(6).fill('complete'));
    expect(study.trials.slice(0, 3)).toEqual(first.trials.slice(0, 3));
    expect(study.trials[3].params).toEqual(first.trials[3].params);
  });

  it('keeps one value for each step of a resumed trial, and hears only its latest run', () => {
    const study = createStudy();
    const first = study.ask();
    for (const step of [1, 2, 3, 4]) first.report(step, 10);
    const second = study.resume(0, { afterStep: 1 });
    second.report(2, 20);
    first.report(3, 10);
    expect(study.tell(first, 10).state).toBe('running');
    expect(study.tell(second, 20).intermediate).toEqual({ 1: 10, 2: 20 });
  });

  it('keeps every report of a trial that resumes after step Infinity', () => {
    const study = createStudy();
    study.ask().report(7, 10);
    expect(study.resume(0, { afterStep: Infinity }).freeze().intermediate).toEqual({ 7: 10 });
  });

  it('refuses a changed range unless told to allow it', async () => {
    const first = createStudy();
    await first.optimize(parabola, { trials: 20 });
    const narrower = (trial: Trial) => trial.float('x', 1, 3);
    await expect(
      createStudy({ trials: stored(first) }).optimize(narrower, { trials: 30 }),
    ).rejects.toThrow('"x" is now float from 1 to 3, but was float from -5 to 5');
    const study = createStudy({ trials: stored(first), allowSpaceChange: true });
    await study.optimize(narrower, { trials: 30 });
    expect(study.trials.slice(20).every(({ values }) => Math.abs(values[0] - 2) <= 1)).toBe(true);
  });

  it('refuses trials that are damaged or from another study', async () => {
    const first = createStudy();
    await first.optimize(parabola, { trials: 1 });
    const [trial] = stored(first);
    expect(() => createStudy({ trials: [{ ...trial, state: 'done' }] })).toThrow(/\[0\].*"state"/);
    expect(() => createStudy({ trials: [trial, trial] })).toThrow('Two restored trials');
    expect(() => createStudy({ trials: [trial], directions: ['minimize', 'minimize'] })).toThrow(
      '2 objectives',
    );
  });
});

describe('optimize', () => {
  it('runs as many trials at once as it is told, and no more than the budget', async () => {
    const study = createStudy();
    const counts: number[] = [];
    async function objective(trial: Trial) {
      counts.push(study.trials.filter(({ state }) => state === 'running').length);
      return setTimeout(2, parabola(trial));
    }
    await study.optimize(objective, { trials: 10, concurrency: 3 });
    expect([counts.length, Math.max(...counts)]).toEqual([10, 3]);
  });

  it('starts no trial once its time is spent', async () => {
    const study = createStudy();
    await study.optimize(() => setTimeout(600, 1), { seconds: 0.5 });
    expect(study.trials).toMatchObject([{ state: 'complete' }]);
  });

  it('hears an abort even if the objective never waits', async () => {
    const signal = AbortSignal.timeout(20);
    await expect(createStudy().optimize(parabola, { signal })).rejects.toThrow('timeout');
  });

  it('leaves a trial that an abort cut short to be resumed', async () => {
    const [study, controller] = [createStudy(), new AbortController()];
    function objective() {
      controller.abort(new Error('enough'));
      throw controller.signal.reason;
    }
    await expect(study.optimize(objective, { signal: controller.signal })).rejects.toThrow(
      'enough',
    );
    await study.optimize(parabola, { trials: 1 });
    expect(study.trials).toMatchObject([{ number: 0, state: 'complete' }]);
  });
});
