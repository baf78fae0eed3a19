import { describe, expect, it } from 'vitest';
import { random } from '../samplers/random.js';
import { createStudy, type Study } from '../study.js';
import type { Trial } from '../trial.js';
import { asha } from './asha.js';
import { hyperband } from './hyperband.js';
import { median } from './median.js';

const STEPS = 27;
const stepsOf = ({ intermediate }) => Object.keys(intermediate).length;

function train(trial: Trial, curve: (step: number) => number, every = 1) {
  for (let step = every; step <= STEPS; step += every) {
    trial.report(step, curve(step));
    if (trial.shouldStop()) return { state: 'pruned' as const };
  }
  return curve(STEPS);
}

/** Curves that never cross, so the best trial leads at every step. */
function learning(sign = 1, every = 1) {
  return (trial: Trial) => {
    const floor = trial.float('floor', 0, 1);
    return train(trial, (step) => sign * (floor + 1 / step), every);
  };
}

function runLevels(study: Study, levels: number[]) {
  return levels.map((level) => {
    const trial = study.ask();
    return stepsOf(
      study.tell(
        trial,
        train(trial, () => level),
      ),
    );
  });
}

describe.each(Object.entries({ asha, hyperband, median }))('%s', (_, create) => {
  const options = () => ({ sampler: random(), stopper: create({ minSteps: 3, maxSteps: STEPS }) });

  it.each([
    ['minimize', 1, 1],
    ['maximize', -1, 1],
    ['minimize', 1, 2],
  ] as const)(
    'saves steps and keeps the best (%s, %i, every %i)',
    async (direction, sign, every) => {
      const study = createStudy({ ...options(), direction });
      await study.optimize(learning(sign, every), { trials: 60 });
      const steps = study.trials.reduce((sum, trial) => sum + every * stepsOf(trial), 0);
      expect(steps).toBeLessThan(0.7 * 60 * STEPS);
      expect(study.best.params.floor).toBe(Math.min(...study.trials.map((x) => x.params.floor)));
    },
  );

  it('stops no trial before minSteps, or at maxSteps', async () => {
    const study = createStudy(options());
    await study.optimize(learning(), { trials: 60 });
    const stopped = study.trials.filter(({ state }) => state === 'pruned').map(stepsOf);
    expect(Math.min(...stopped)).toBe(3);
    expect(Math.max(...stopped)).toBeLessThan(STEPS);
  });

  it('stops a trial that reports only NaN, and none that ties', () => {
    const steps = runLevels(createStudy(options()), [1, 1, 1, 1, 1, NaN, 1]);
    expect(steps).toEqual([27, 27, 27, 27, 27, 3, 27]);
  });

  it('judges alike after a restore', async () => {
    const whole = createStudy(options());
    await whole.optimize(learning(), { trials: 40 });
    const trials = JSON.parse(JSON.stringify(whole.trials.slice(0, 20)));
    const resumed = createStudy({ ...options(), trials });
    await resumed.optimize(learning(), { trials: 40 });
    expect(resumed.trials).toEqual(whole.trials);
  });

  it('refuses a bad option by name and value', () => {
    expect(() => create({ minSteps: 0, maxSteps: 9 })).toThrow('minSteps is 0');
  });
});

it('asha passes the best third at each rung', () => {
  // The fourth is second of four at step 1, which passes, and second of two at step 3.
  const study = createStudy({ stopper: asha({ maxSteps: STEPS }) });
  expect(runLevels(study, [1, 5, 6, 2, 0])).toEqual([27, 1, 1, 3, 27]);
});

it('hyperband lets some of the worst trials run to every rung', () => {
  const study = createStudy({ stopper: hyperband({ maxSteps: STEPS }) });
  const steps = runLevels(study, [...Array(60).keys()]);
  expect(new Set(steps.slice(30))).toEqual(new Set([1, 3, 9, 27]));
});

it('median stops what is worse than the middle complete trial', () => {
  const study = createStudy({ stopper: median({ startupTrials: 3 }) });
  expect(runLevels(study, [1, 2, 9, 2.1, 1.9])).toEqual([27, 27, 27, 1, 27]);
});

it.each(Object.entries({ asha, hyperband, median }))(
  '%s reads an earlier trial no more than a few times over, however many reports come',
  (_, create) => {
    const reports = 3000;
    const study = createStudy({ stopper: create({ maxSteps: reports }) });
    let reads = 0;
    for (let number = 0; number < 7; number++) {
      const trial = study.ask();
      const { intermediate } = study.trials[number];
      for (let step = 1; step <= reports; step++) {
        trial.report(step, 1 / step);
        Object.defineProperty(intermediate, step, { get: () => (reads++, 1 / step) });
      }
      expect(trial.shouldStop()).toBe(false);
      study.tell(trial, 0);
    }
    expect(reads).toBeLessThan(10 * 7 * reports);
  },
);
