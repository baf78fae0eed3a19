// A command's flags and help from a zod schema, which then parses what was typed.
import { InputError } from '@ektlab/base';
import { parseOrExplain, type Wording } from '@ektlab/base/parse';
import { flagOf, type OptionFacts } from '@ektlab/simulation';
import { Option } from 'commander';
import { z } from 'zod';
import { decimal } from './state-options.js';

type Field = z.core.JSONSchema.JSONSchema & OptionFacts;

/** By type. A switch has none. */
const PLACEHOLDERS: Record<string, string> = { integer: 'n', number: 'x', string: 'text' };

/** What is no value of this type stays text, for the schema to refuse. */
function valueOf(field: z.core.JSONSchema.JSONSchema, text: string): unknown {
  const { enum: choices, anyOf = [field] } = field;
  if (anyOf.some(({ type }) => type === 'number' || type === 'integer'))
    return Number.isNaN(decimal(text)) ? text : decimal(text);
  return choices?.find((choice) => String(choice).toLowerCase() === text.toLowerCase()) ?? text;
}

function optionOf(name: string, field: Field): Option {
  const { group, description, separator, default: usual } = field;
  const placeholder = field.placeholder ?? (field.enum ? 'kind' : PLACEHOLDERS[String(field.type)]);
  const option = new Option(
    placeholder ? `${flagOf(name)} <${placeholder}>` : flagOf(name),
    usual === undefined ? description : `${description} (default: ${usual})`,
  ).helpGroup(`${group}:`);
  if (!placeholder || option.variadic) return option;
  return option.argParser((text) => {
    if (!separator) return valueOf(field, text);
    const items = text.trim().split(new RegExp(separator));
    return items.map((item) => valueOf(field.items as Field, item));
  });
}

/** A flag for each field of a schema whose fields were made by `optionsUnder`. */
export function optionsOf(schema: z.ZodObject): Option[] {
  const { properties = {} } = z.toJSONSchema(schema);
  return Object.entries(properties).map(([name, field]) => optionOf(name, field as Field));
}

const WORDING: Wording = {
  subject: ([name, item]) =>
    typeof item === 'number'
      ? `Value ${item + 1} of ${flagOf(String(name))}`
      : flagOf(String(name)),
  unknown: ([name]) => `There is no option ${flagOf(String(name))}.`,
  shown: (value) => (typeof value === 'string' ? `"${value}"` : String(value)),
  section: 'options',
};

/** The values of those flags as the schema parses them. A fault names the flag. */
export function parseFlags<T>(schema: z.ZodType<T>, values: object): T {
  const result = parseOrExplain(schema, values, WORDING);
  if ('value' in result) return result.value;
  throw new InputError([...new Set(result.problems.map(({ message }) => message))].join('\n'));
}
