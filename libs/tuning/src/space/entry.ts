import { z } from 'zod';
import { paramValue, type Distribution, type ParamValue } from '../distribution.js';

export const KINDS = ['float', 'int', 'choice', 'value'] as const;
const KEYS = [...KINDS, 'log', 'step', 'repeat', 'when'];

/** The value of one entry of a space. */
export type EntryValue = ParamValue | ParamValue[];

/** A point of a space, by the names of its entries. An entry whose condition fails is absent. */
export type Configuration = Record<string, EntryValue>;

const entryValue = z.union(
  [paramValue, z.array(paramValue)],
  'Give a number, a word or a list of them.',
);
const end = z.number('Give a number.');
const range = z.tuple([end, end], 'Give the two ends, as in [1, 10].');

/** One entry of a space, with exactly one of `float`, `int`, `choice` and `value`. */
export const entrySchema = z.strictObject(
  {
    float: range.optional(),
    int: range.optional(),
    choice: z.array(entryValue, 'Give a list, as in [relu, tanh].').optional(),
    value: entryValue.optional(),
    log: z.boolean('Give true or false.').optional(),
    step: end.optional(),
    /** Makes a list: of this length, of a length in this range, or as long as this entry says. */
    repeat: z
      .union([z.number(), range, z.string()], 'Give a count, a range as in [1, 4], or a name.')
      .optional(),
    /** The entry exists only if each of these others has the value, or one of the values, given. */
    when: z
      .record(z.string(), entryValue, 'Give a condition, as in { schedule: cosine }.')
      .optional(),
  },
  {
    error: (issue) =>
      issue.code === 'unrecognized_keys'
        ? `Unknown key "${issue.keys[0]}". Use ${KEYS.join(', ')}, as in { float: [0.1, 10], log: true }.`
        : undefined,
  },
);

export type Entry = z.output<typeof entrySchema>;

/** A bare value is short for `{ value }`. */
export type Space = Record<string, ParamValue | Entry>;

export function entryOf(space: Space, name: string): Entry {
  const entry = space[name];
  return typeof entry === 'object' && entry !== null ? entry : { value: entry };
}

/** A parameter holds no list, so a list among the choices goes by its JSON text. */
export function paramOf(entryValue: EntryValue): ParamValue {
  return Array.isArray(entryValue) ? JSON.stringify(entryValue) : entryValue;
}

export function distributionOf(entry: Entry): Distribution {
  const { float, int, choice, value = null, log, step } = entry;
  const range = float ?? int;
  if (!range) return { type: 'categorical', choices: (choice ?? [value]).map(paramOf) };
  const spacing = { ...(log && { log }), ...(step !== undefined && { step }) };
  return { type: float ? 'float' : 'int', low: range[0], high: range[1], ...spacing };
}

export function lengthDistribution([low, high]: [number, number]): Distribution {
  return { type: 'int', low, high };
}

export function meetsConditions({ when = {} }: Entry, valueOf: (name: string) => unknown): boolean {
  return Object.entries(when).every(([name, allowed]) =>
    [allowed].flat().includes(valueOf(name) as ParamValue),
  );
}
