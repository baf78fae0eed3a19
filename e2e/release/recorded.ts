import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from '../testing/ektlab.js';

/** What release 0.1.0 answered and stored. It is never made again. */
export const RELEASE = join(ROOT, 'e2e/fixtures/release-0.1.0');

/** Fields that depend on the clock, on the workspace's place or on today's version. */
const VARYING = /^(seconds|folder|ensemble|version)$/;

export function recorded(name: string) {
  return JSON.parse(readFileSync(join(RELEASE, `${name}.json`), 'utf8'));
}

/**
 * Where an answer departs from the recorded one. It may have more fields, and its sentences may be
 * reworded. Numbers agree to this relative tolerance, or are both rounding errors.
 */
export function departures(old: unknown, now: unknown, tolerance: number, path = ''): string[] {
  const departed = [`${path}: was ${JSON.stringify(old)}, is ${JSON.stringify(now)}`];
  if (typeof old !== typeof now) return departed;
  if (typeof old === 'number') {
    return Math.abs(Number(now) - old) <= tolerance * (Math.abs(old) + 1e-5) ? [] : departed;
  }
  if (typeof old === 'string' && old.includes(' ')) return [];
  if (typeof old !== 'object' || !old || !now) return old === now ? [] : departed;
  if (Array.isArray(old) && typeof old[0] === 'number' && old.length !== Object.keys(now).length) {
    return departed;
  }
  return Object.entries(old).flatMap(([key, value]) => {
    const today = (now as Record<string, unknown>)[key];
    if (VARYING.test(key) && typeof value !== 'object' && typeof value === typeof today) return [];
    return departures(value, today, tolerance, `${path}/${key}`);
  });
}

/** What has been corrected since: the bands of the release, their coverage, and its passes. */
export function withoutCorrected(answer: unknown): unknown {
  return JSON.parse(JSON.stringify(answer), (key, value) => {
    if (key === 'band' || key === 'bands' || (key === 'passed' && value === true)) return undefined;
    return value?.name === 'bandCoverage' ? { name: value.name } : value;
  });
}
