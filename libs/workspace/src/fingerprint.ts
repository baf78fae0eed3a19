// A fingerprint must not depend on the last digits of a computed number: `**` and `Math` round
// differently from one Node to the next. So it holds what was asked for. A grid counts by its shape,
// spacing and plasma, and an object with an ORIGIN by that alone.
import { createHash } from 'node:crypto';
import { withDigits } from '@ektlab/base';
import type { GridNodes } from '@ektlab/grids';

/** Enough to tell any two spacings apart, and nine digits above the rounding. */
const NODE_DIGITS = 7;

/** The key for all that was asked for in making an object, as plain data. No user's key can be it. */
export const ORIGIN = Symbol('origin');

type Fields = Record<string, unknown>;

function isGrid(value: object): value is GridNodes {
  return 'phiCount' in value && 'cosTheta' in value && 'p' in value && Array.isArray(value.p);
}

function spacingOf({ p, cosTheta, phiCount, plasma }: GridNodes): Fields {
  const listed = (nodes: readonly number[]): string =>
    nodes.map((x) => withDigits(x, NODE_DIGITS)).join();
  return {
    cutoffs: [p[0], p.at(-1)],
    inP: listed(p),
    inCosTheta: listed(cosTheta),
    phiCount,
    plasma,
  };
}

/** Hashes plain data, whatever the order of its keys, with each object as `fieldsOf` gives it. */
export function hashOf(data: unknown, fieldsOf: (value: object) => object): string {
  const text = JSON.stringify(data, (_, value: unknown) => {
    if (value instanceof Float64Array) return createHash('sha256').update(value).digest('hex');
    if (value === null || typeof value !== 'object') return value;
    const fields = fieldsOf(value);
    if (Array.isArray(fields)) return fields;
    return Object.fromEntries(Object.entries(fields).sort(([a], [b]) => (a < b ? -1 : 1)));
  });
  return createHash('sha256').update(text).digest('hex').slice(0, 20);
}

/** A short hash of what `data` asks for. */
export function fingerprintOf(data: unknown): string {
  return hashOf(data, (value) => {
    if (ORIGIN in value) return { origin: value[ORIGIN] };
    return isGrid(value) ? spacingOf(value) : value;
  });
}
