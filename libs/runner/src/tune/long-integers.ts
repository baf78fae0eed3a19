// A number of JavaScript holds no integer beyond 2⁵³, such as a 64-bit seed. So the search carries
// such a choice as its digits, and the program gets them as the integer that was typed.
import { valueAt, type FieldPath } from '@ektlab/base/parse';
import type { Settings } from '../experiment/settings.js';

const INTEGER = /^(-?\d+|\+\d+|0x[\da-f]+|0o[0-7]+)$/i;

/** The settings with each long integer of the search as text, and those texts. */
export function withLongIntegers({ data, typed }: Settings): { data: unknown; digits: string[] } {
  const digits = new Set<string>();

  /** The ends of a range stay numbers, and so do the first values within it. */
  function isChoice([section, part, ...rest]: FieldPath): boolean {
    if (section !== 'search' || (part !== 'space' && part !== 'first')) return false;
    if (part === 'space' && rest[1] === 'when') return true;
    const entry = Object(valueAt(data, ['search', 'space', rest[part === 'space' ? 0 : 1]]));
    return !('float' in entry || 'int' in entry);
  }

  function read(value: unknown, path: FieldPath): unknown {
    if (Array.isArray(value)) return value.map((item, at) => read(item, [...path, at]));
    if (typeof value === 'object' && value !== null) {
      const entries = Object.entries(value).map(([key, own]) => [key, read(own, [...path, key])]);
      return Object.fromEntries(entries);
    }
    if (typeof value !== 'number' || Number.isSafeInteger(value)) return value;
    const text = String(valueAt(typed, path));
    if (!INTEGER.test(text) || !isChoice(path)) return value;
    digits.add(String(BigInt(text)));
    return String(BigInt(text));
  }

  return { data: read(data, []), digits: [...digits] };
}

/** JSON in which these digits are integers again. */
export function jsonWithIntegers(value: unknown, digits: readonly string[] = []): string {
  return JSON.stringify(value).replace(/"(?:[^"\\]|\\.)*"/g, (text) =>
    digits.includes(text.slice(1, -1)) ? text.slice(1, -1) : text,
  );
}
