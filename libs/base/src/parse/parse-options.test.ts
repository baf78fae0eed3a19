import { expect, it } from 'vitest';
import { z } from 'zod';
import { callback, numbers, OPTION, parseOptions } from './parse-options.js';
import { knownAs } from './problems.js';

const schema = z.strictObject({
  times: numbers('[0, 1]'),
  trials: knownAs(z.int().min(1), 'n_trials').default(10),
  stepper: z.enum(['euler', 'heun']).optional(),
  physics: z.strictObject({ lambda: z.number() }).optional(),
  workers: OPTION.workers.optional(),
  signal: OPTION.signal.optional(),
  onFrame: callback().optional(),
});
const times = [0, 1];

it.each([
  [64, "run's argument is 64. Give an object of options: { times, trials,"],
  [{}, "run's times is missing. Give a list of numbers, such as [0, 1]."],
  [{ times: [0, '1'] }, "run's times.1 is '1'. Give a finite number."],
  [{ times, trials: 0 }, "run's trials is 0. Give at least 1."],
  [{ times, stepper: 'huen' }, `run's stepper is 'huen'. Did you mean "heun"?`],
  [{ times, stepper: 'redis://me:secret@host' }, "is 'redis://…@host'."],
  [{ times, stepper: "redis://me:it's@host" }, 'is "redis://…@host".'],
  [{ times, stepper: { password: 'secret' } }, 'is { password: …. '],
  [{ times, signal: Promise.resolve() }, 'signal is a promise, which lacks an `await`.'],
  [{ times, signal: new AbortController() }, "an AbortController's `signal`."],
  [{ times, onFrame: 1 }, "run's onFrame is 1. Give a function."],
  [{ times, on_frame: 1 }, 'run has no option "on_frame". Did you mean "onFrame"?'],
  [{ times, nTrials: 1 }, 'run has no option "nTrials". Did you mean "trials"?'],
  [{ times, n_jobs: 1 }, 'Did you mean "workers"?'],
  [{ times, lambda: 1 }, 'Did you mean physics.lambda?'],
  [{ times, physics: { lamda: 1 } }, 'no option "physics.lamda". Did you mean "lambda"?'],
  [{ times, colour: 1 }, 'Use one of: times, trials,'],
])('refuses %o, and names the function, the option and the remedy', (options, message) => {
  expect(() => parseOptions('run', schema, options)).toThrow(
    expect.objectContaining({ name: 'InputError', message: expect.stringContaining(message) }),
  );
});

it('fills in defaults, and takes a typed array for a list', () => {
  expect(parseOptions('run', schema, { times: Float64Array.of(0, 1) })).toEqual({
    times,
    trials: 10,
  });
});
