import { splitKey } from '@ektlab/grids';
import type { Reported } from './request.js';

type Named<Value> = Readonly<Record<string, Value>>;

/** Values, errors and bands by the names of `namedMoments`. */
export type Estimates<Value = number> = Record<'moments' | 'errors' | 'bands', Named<Value>>;

const PARTS = ['moments', 'errors', 'bands'] as const;
const QUARK_PARTS = { moments: 'quarks', errors: 'quarkErrors', bands: 'quarkBands' } as const;

/** Sets the quarks' numbers apart, and leaves out a part that holds nothing. */
export function reported<Value>(estimates: Estimates<Value>): Reported<Value> {
  const parts: Partial<Record<keyof Reported<Value>, Record<string, Value>>> = {};
  for (const part of PARTS) {
    for (const [key, value] of Object.entries(estimates[part])) {
      const { name, isQuarks } = splitKey(key);
      (parts[isQuarks ? QUARK_PARTS[part] : part] ??= {})[name] = value;
    }
  }
  return { moments: {}, ...parts };
}

/** One list over time for each number. A band that is withheld at one time is given at none. */
export function overTime(frames: readonly Estimates[]): Estimates<number[]> {
  const [moments, errors, bands] = PARTS.map((part) =>
    Object.fromEntries(
      Object.keys(frames[0][part])
        .filter((name) => frames.every((frame) => name in frame[part]))
        .map((name) => [name, frames.map((frame) => frame[part][name])]),
    ),
  );
  return { moments, errors, bands };
}
