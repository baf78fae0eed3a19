// The faults of an experiment, worded for someone who writes YAML.
import { isInputError } from '@ektlab/base';
import {
  fieldName,
  parseOrExplain,
  type FieldPath,
  type Issue,
  type Problem,
  type Wording,
} from '@ektlab/base/parse';
import type { z } from 'zod';

function shown(value: unknown): string {
  if (value === null) return 'empty';
  const written = typeof value === 'number' ? String(value) : JSON.stringify(value);
  // An address may hold a password.
  const text = written.replace(/\/\/[^"]*@/g, '//…@');
  return text.length > 60 ? `${text.slice(0, 60)}…` : text;
}

/** YAML takes `lambda:5` on a line of its own for text. A colon before a slash is that of a path. */
export function spacingRemedy(value: unknown): string | undefined {
  const key = typeof value === 'string' && /^[\s-]*([A-Za-z][\w.]*):[^\s/\\]/.exec(value)?.[1];
  return key ? `Put a space after "${key}:".` : undefined;
}

function numberRemedy(value: unknown): string | undefined {
  if (typeof value !== 'string' || !/^[+-]?[\d.][\d.,_'’\se+-]*$/i.test(value)) return undefined;
  return Number.isFinite(Number(value))
    ? 'Write it without quotes.'
    : 'Write one number, with no mark for thousands and a point for decimals, as in 20000 or 2.5.';
}

function remedy(issue: Issue, value: unknown): string | undefined {
  if (issue.code !== 'invalid_type') return undefined;
  const spacing = spacingRemedy(value);
  if (spacing) return spacing;
  if (issue.path.at(-1) === 'earlyStopping') {
    return 'Give its kind in a section, as in `earlyStopping: { kind: none }`.';
  }
  const wantsNumber = issue.expected === 'number' || issue.expected === 'int';
  return wantsNumber && /^Invalid input/.test(issue.message) ? numberRemedy(value) : undefined;
}

const YAML: Wording = {
  subject: (path) => fieldName(path) || 'The experiment',
  unknown: (path) => `${fieldName(path)} is not a known key.`,
  shown,
  section: 'a section of `key: value` lines',
  remedy,
};

/** Parses `data`, or lists its faults in words that name the value and the remedy. */
export function check<T>(
  schema: z.ZodType<T>,
  data: unknown,
): { value: T } | { problems: Problem[] } {
  return parseOrExplain(schema, data, YAML);
}

/** A problem of the field with these dotted keys. */
export function problem(field: string, message: string): Problem {
  return { path: field.split('.'), message };
}

/** The InputError of `work`, as a problem of the field at `path`. */
export function attempt(path: FieldPath, work: () => unknown): Problem[] {
  try {
    work();
    return [];
  } catch (error) {
    if (!isInputError(error)) throw error;
    return [{ path, message: `${fieldName(path)}: ${error.message}` }];
  }
}
