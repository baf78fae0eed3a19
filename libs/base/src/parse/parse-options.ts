// A program in plain JavaScript has no compiler to object to a call, so each public function does.
import { inspect } from 'node:util';
import { z } from 'zod';
import { InputError } from '../input-error.js';
import { fieldName, knownAs, parseOrExplain, type Wording } from './problems.js';

/** A value as it would be typed, in brief. */
export function shownValue(value: unknown): string {
  if (value instanceof Promise) return 'a promise, which lacks an `await`';
  const brief = { depth: 0, breakLength: Infinity, maxArrayLength: 5, maxStringLength: Infinity };
  // Passwords are taken out before the text is cut short, which could hide that it is an address.
  return inspect(value, brief)
    .replace(/\/\/.*@/, '//…@')
    .replace(/(password: ).*/i, '$1…')
    .replace(/^(.{80}).+/su, '$1…');
}

function wordingFor(caller: string, schema: z.ZodType): Wording {
  return {
    subject: (path) => `${caller}'s ${fieldName(path) || 'argument'}`,
    unknown: (path) => `${caller} has no option "${fieldName(path)}".`,
    shown: shownValue,
    section: 'an object',
    remedy: ({ code, path }) =>
      code === 'invalid_type' && path.length === 0 && schema instanceof z.ZodObject
        ? `Give an object of options: { ${Object.keys(schema.shape).join(', ')} }.`
        : undefined,
  };
}

/**
 * The options that `caller` was given, as its schema parses them, which should be strict. Faults
 * are one InputError, which names the function, each option, its value and the remedy.
 * `next` is the schema of the argument after this one, whose options are easily given here.
 */
export function parseOptions<T>(
  caller: string,
  schema: z.ZodType<T>,
  options: unknown,
  next?: z.ZodObject,
): T {
  const result = parseOrExplain(schema, options, wordingFor(caller, schema));
  if ('value' in result) return result.value;
  const messages = new Set(
    result.problems.map(({ path: [key], message }) =>
      next && typeof key === 'string' && Object.hasOwn(next.shape, key)
        ? `${caller} takes "${key}" in its next argument. Move it to an object of its own.`
        : message,
    ),
  );
  throw new InputError([...messages].slice(0, 5).join('\n'));
}

/** A function, which is passed on as it is. */
export function callback<T extends (...given: never[]) => unknown>(): z.ZodType<T, T> {
  return z.custom<T>((value) => typeof value === 'function', 'Give a function');
}

/** An object that some other function makes, which is told by one of its members. */
export function having<T extends object>(member: keyof T, wanted: string): z.ZodType<T, T> {
  return z.custom<T>(
    (value) => typeof value === 'object' && member in Object(value),
    `Give ${wanted}`,
  );
}

/** A list of numbers. A typed array counts as one. */
export function numbers(example: string): z.ZodType<readonly number[], readonly number[]> {
  return z.preprocess(
    (value: readonly number[]) => (ArrayBuffer.isView(value) ? Array.from(value) : value),
    z.array(z.number(), `Give a list of numbers, such as ${example}`),
  );
}

/** Options that many functions have. */
export const OPTION = {
  seed: knownAs(z.number(), 'random_state', 'random_seed', 'rng'),
  workers: knownAs(z.int().min(1), 'threads', 'n_jobs', 'cores', 'concurrency'),
  signal: having<AbortSignal>('aborted', "an AbortSignal, such as an AbortController's `signal`"),
};
