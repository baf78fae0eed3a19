import { InputError } from '@ektlab/base';
import type { FieldPath } from '@ektlab/base/parse';
import { isText, type FieldTypes } from './field-types.js';
import { parseYaml, type YamlValues } from './yaml-source.js';

/** One `--set key=value`, whose value is YAML and whose key has dots between its levels. */
export interface Override extends YamlValues {
  readonly text: string;
  readonly path: readonly string[];
  readonly warnings: readonly string[];
}

/** What is YAML even in a field of text: nothing, null, and text in quotes. */
const NOT_LITERAL = /^(|~|null|Null|NULL|".*"|'.*')$/s;

export function parseOverride(text: string, typesAt: FieldTypes): Override {
  const equals = text.indexOf('=');
  const path = text
    .slice(0, Math.max(equals, 0))
    .trim()
    .replace(/\[(\d+)\]/g, '.$1')
    .split('.');
  if (path.some((key) => key === '' || key === '__proto__')) {
    throw new InputError(`--set ${text} is not key=value. Write it as in --set search.trials=20.`);
  }
  const value = text.slice(equals + 1).trim();
  if (isText(typesAt(path)) && !NOT_LITERAL.test(value)) {
    return { text, path, data: value, typed: value, warnings: [] };
  }
  const { data, typed, warnings } = parseYaml(value, `--set ${text}`);
  return { text, path, data, typed, warnings };
}

/** A copy of one of the two trees, with the override in place. */
function withValue(
  data: unknown,
  override: Override,
  tree: keyof YamlValues,
  path = override.path,
): unknown {
  if (!path.length) return override[tree];
  const [key, ...rest] = path;
  if (Array.isArray(data)) {
    if (!/^\d+$/.test(key) || Number(key) >= data.length) {
      throw new InputError(
        `--set ${override.text}: "${key}" is no item of a list of ${data.length}. Count from 0, or set the whole list.`,
      );
    }
    return data.with(Number(key), withValue(data[Number(key)], override, tree, rest));
  }
  const section: Record<string, unknown> =
    data !== null && typeof data === 'object' ? { ...data } : {};
  const inner = Object.hasOwn(section, key) ? section[key] : undefined;
  return { ...section, [key]: withValue(inner, override, tree, rest) };
}

export function withOverrides(values: YamlValues, overrides: readonly Override[]): YamlValues {
  const changed = (tree: keyof YamlValues): unknown =>
    overrides.reduce((data, override) => withValue(data, override, tree), values[tree]);
  return { data: changed('data'), typed: changed('typed') };
}

/** Whether the override sets the field, a section around it or a part of it. */
export function overlaps({ path }: Override, field: FieldPath): boolean {
  return field.length > 0 && field.slice(0, path.length).every((key, i) => String(key) === path[i]);
}
