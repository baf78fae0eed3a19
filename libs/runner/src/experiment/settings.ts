import { basename } from 'node:path';
import { InputError } from '@ektlab/base';
import { fieldName, valueAt, type FieldPath, type Problem } from '@ektlab/base/parse';
import type { z } from 'zod';
import { fieldTypesOf, isText, type FieldTypes } from './field-types.js';
import { overlaps, parseOverride, withOverrides } from './overrides.js';
import { check, spacingRemedy } from './problems.js';
import { parseYaml, type YamlValues } from './yaml-source.js';

const MOST_PROBLEMS = 5;
const THOUSANDS_WITH_POINT = /^[1-9]\d{0,2}\.000$/;

export interface SettingsInput {
  readonly text: string;
  /** The file's name, for messages. */
  readonly source: string;
  /** False for a text that no user sees, whose line numbers would say nothing. */
  readonly hasLines?: boolean;
  /** What to start from, for a file with no fields. By default the file of `ektlab init`. */
  readonly model?: string;
  /** `key=value` overrides. */
  readonly set?: readonly string[];
  /** Hears of what may not be meant as it is read. By default the process emits a warning. */
  readonly onWarning?: (warning: string) => void;
}

/** A YAML file with its overrides in place, ready for `parseSettings`. */
export interface Settings {
  readonly data: unknown;
  /** The same tree with each scalar as the text that was typed. */
  readonly typed: unknown;
  /** The fields that were empty or `null`, and so are left out of `data`. */
  readonly cleared: readonly FieldPath[];
  /** The file's values, without the overrides. */
  readonly inFile: unknown;
  /** These two put the line or the override before each message. */
  refusal(problems: readonly Problem[]): InputError;
  warn(problem: Problem): void;
}

interface Reading {
  readonly data: unknown;
  readonly cleared: FieldPath[];
  readonly problems: Problem[];
}

/** Gives each field what was typed, where YAML's reading of it does not suit the field's type. */
function readByType({ data, typed }: YamlValues, typesAt: FieldTypes): Reading {
  const cleared: FieldPath[] = [];
  const problems: Problem[] = [];

  function scalar(value: unknown, path: FieldPath): unknown {
    const [types, text] = [typesAt(path), String(valueAt(typed, path))];
    if (typeof value === 'number' && types.has('integer') && THOUSANDS_WITH_POINT.test(text)) {
      const message = `${fieldName(path)} is ${text}. Write ${value} or ${1000 * value}.`;
      problems.push({ path, message });
    }
    return isText(types) ? text : value;
  }

  function read(value: unknown, path: FieldPath): unknown {
    if (value === null) return value;
    if (typeof value !== 'object') return scalar(value, path);
    if (Array.isArray(value)) return value.map((item, i) => read(item, [...path, i]));
    const entries = Object.entries(value).flatMap(([key, inner]) => {
      const field = [...path, key];
      // An unknown key stays, for the schema to refuse.
      if (inner !== null || typesAt(field).size === 0) return [[key, read(inner, field)]];
      cleared.push(field);
      return [];
    });
    return Object.fromEntries(entries);
  }

  return { data: read(data, []), cleared, problems };
}

/** Reads the text of a file that `schema` describes. Any fault is an InputError with its place. */
export function readSettings(schema: z.ZodType, input: SettingsInput): Settings {
  const { source, set = [], onWarning = (warning) => process.emitWarning(warning) } = input;
  const typesAt = fieldTypesOf(schema);
  const yaml = parseYaml(input.text, source);
  if (yaml.data === null || typeof yaml.data !== 'object' || Array.isArray(yaml.data)) {
    const { model = 'the file that `ektlab init` writes' } = input;
    const remedy = spacingRemedy(yaml.data) ?? `Start from ${model}.`;
    throw new InputError(`${source} has no \`key: value\` lines. ${remedy}`);
  }
  const overrides = set.map((text) => parseOverride(text, typesAt));
  for (const { warnings } of [yaml, ...overrides]) for (const one of warnings) onWarning(one);

  function placed({ path, message }: Problem): string {
    const override = overrides.findLast((candidate) => overlaps(candidate, path));
    if (override) {
      const key = `${override.path.join('.')}: `;
      return `--set ${message.startsWith(key) ? '' : key}${message}`;
    }
    const line = input.hasLines !== false && yaml.lineOf(path);
    return `${line ? `${source}, line ${line}` : source}: ${message}`;
  }
  const warn = (problem: Problem): void => onWarning(placed(problem));
  const refusal = (problems: readonly Problem[]): InputError =>
    new InputError(problems.slice(0, MOST_PROBLEMS).map(placed).join('\n'));

  const values = withOverrides(yaml, overrides);
  const { data, cleared, problems } = readByType(values, typesAt);
  // In a file, an empty key is what is left when its lines are commented out. After --set, it is
  // what is left of a shell variable that was not set.
  for (const path of cleared.filter((field) => !valueAt(values.typed, field))) {
    const problem = `${fieldName(path)} has no value`;
    if (overrides.some((override) => overlaps(override, path))) {
      problems.push({ path, message: `${problem}. Give one, or null for its default.` });
    } else warn({ path, message: `${problem}, so it counts as left out.` });
  }
  if (problems.length) throw refusal(problems);
  return { data, typed: values.typed, cleared, inFile: yaml.data, refusal, warn };
}

/**
 * The name that was given, or else the file's. macOS and some editors write an accent as a mark of
 * its own, which must name the same experiment as the composed letter.
 */
function experimentName(given: unknown, path: string): unknown {
  const name = given ?? basename(path).replace(/\.ya?ml$/i, '');
  return typeof name === 'string' && /\p{M}/u.test(name) ? name.normalize('NFC') : name;
}

/** The settings as `schema` has them, with a name. Any fault is refused with its place. */
export function parseSettings<Fields>(
  schema: z.ZodType<Fields>,
  settings: Settings,
  fileName: string,
): Fields & { name: string } {
  const name = experimentName(valueAt(settings.data, ['name']), fileName);
  const result = check(schema, Object.assign({}, settings.data, { name }));
  if ('problems' in result) throw settings.refusal(result.problems);
  return { ...result.value, name: String(name) };
}
