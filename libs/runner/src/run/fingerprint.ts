import { createHash } from 'node:crypto';

function sortKeys(_key: string, value: unknown): unknown {
  if (value instanceof Float64Array) return createHash('sha256').update(value).digest('hex');
  if (value === null || typeof value !== 'object' || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** A short hash of plain data, whatever the order of its keys. */
export function fingerprintOf(data: unknown): string {
  return createHash('sha256').update(JSON.stringify(data, sortKeys)).digest('hex').slice(0, 20);
}
