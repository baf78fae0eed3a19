import { InputError } from '@ektlab/base';
import { z } from 'zod';
import { distributionSchema, paramValue } from './distribution.js';
import type { FrozenTrial } from './frozen-trial.js';

/** A store that keeps NaN or an infinity may hand it back. */
const finiteOrNull = z.preprocess(
  (value) => (typeof value === 'number' && !Number.isFinite(value) ? null : value),
  z.number().nullable(),
);

const frozenTrial = z.object({
  number: z.int().min(0),
  state: z.enum(['running', 'complete', 'pruned', 'failed']),
  params: z.record(z.string(), paramValue),
  distributions: z.record(z.string(), distributionSchema),
  values: z.array(finiteOrNull).nullable(),
  intermediate: z.record(z.string().regex(/^\d+$/), finiteOrNull),
  error: z.string().nullish(),
});

function restoreTrial(stored: unknown, index: number, objectives: number): FrozenTrial {
  const refusal = (fault: string): InputError =>
    new InputError(`Cannot restore trials[${index}]: ${fault}.`);
  const parsed = frozenTrial.safeParse(stored);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    throw refusal(`${message} at "${path.join('.')}"`);
  }
  const { values, error, ...trial } = parsed.data;
  const loose = Object.keys(trial.params).find((name) => !(name in trial.distributions));
  if (loose) throw refusal(`"${loose}" has no distribution`);
  if (trial.state === 'complete' && values?.length !== objectives) {
    throw refusal(`it has ${values?.length ?? 0} values, and the study ${objectives} objectives`);
  }
  const finite = values?.every((value) => value !== null) ? values : null;
  const state = trial.state === 'complete' && !finite ? 'failed' : trial.state;
  return { ...trial, state, values: finite, ...(error && { error }) };
}

/** Checked copies of stored trials, in order of number. */
export function restoreTrials(stored: readonly unknown[], objectives: number): FrozenTrial[] {
  const trials = stored
    .map((trial, index) => restoreTrial(trial, index, objectives))
    .sort((a, b) => a.number - b.number);
  const twin = trials.find((trial, index) => trial.number === trials[index + 1]?.number);
  if (twin) throw new InputError(`Two restored trials have the number ${twin.number}. Keep one.`);
  return trials;
}
