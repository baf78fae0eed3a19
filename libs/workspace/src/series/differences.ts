import { isDeepStrictEqual } from 'node:util';
import type { Json } from '@ektlab/tracking';

/** They say how an experiment was asked for, not what it is. */
const INCIDENTAL = ['name', 'arguments', 'generates', 'file'];

/** Their entries take several forms, so they read best whole, and `--set` takes them whole. */
const WHOLE_ENTRIES = ['search.space', 'validation.thresholds'];

function isSection(value: unknown): value is Readonly<Record<string, unknown>> {
  return value !== null && typeof value === 'object' && !Array.isArray(value);
}

function fieldsOf(section: unknown, parent = ''): [string, Json][] {
  return Object.entries(isSection(section) ? section : {}).flatMap(([key, value]) => {
    const field = parent ? `${parent}.${key}` : key;
    if (INCIDENTAL.includes(field)) return [];
    return isSection(value) && !WHOLE_ENTRIES.includes(parent)
      ? fieldsOf(value, field)
      : [[field, value as Json]];
  });
}

function tableOf(config: unknown): Map<string, Json> {
  // A configuration compares as it is stored, without its undefined fields.
  const table = new Map(fieldsOf(JSON.parse(JSON.stringify(config))));
  // One that trains on its pairs alone is stored with the default number of samples.
  if (isSection(config) && config.generates === false) table.set('data.samples', 0);
  return table;
}

/** Gives a stored configuration the values that were in effect for the fields that it leaves out. */
export type FillDefaults = (config: unknown) => unknown;

/**
 * For each configuration, its value of every field in which any two differ. The keys are those of
 * `--set`, in one order for all, and a field that is not set is null. A field that all leave out
 * follows from the others, and is not listed.
 */
export function differingFields(
  configs: readonly unknown[],
  fillDefaults: FillDefaults = (config) => config,
): Record<string, Json>[] {
  const tables = configs.map((config) => tableOf(fillDefaults(config)));
  const given = new Set(configs.flatMap((config) => [...tableOf(config).keys()]));
  const fields = [...given].filter((field) =>
    tables.some(
      (table) => !isDeepStrictEqual(table.get(field) ?? null, tables[0].get(field) ?? null),
    ),
  );
  return tables.map((table) =>
    Object.fromEntries(fields.map((field) => [field, table.get(field) ?? null])),
  );
}

/** A line for each field that changed, such as `data.samples: 600 → 4000`. */
export function describeChanges(before: unknown, after: unknown): string[] {
  const [was, is] = differingFields([before, after]);
  const shown = (value: Json): string => (value === null ? 'not set' : JSON.stringify(value));
  return Object.keys(was).map((field) => `${field}: ${shown(was[field])} → ${shown(is[field])}`);
}
