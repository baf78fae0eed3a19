import type { FieldPath } from '@ektlab/base/parse';
import { z } from 'zod';

type Form = z.core.JSONSchema.JSONSchema;

/** The JSON types that a field may have. None if the schema has no such field. */
export type FieldTypes = (path: FieldPath) => ReadonlySet<string>;

function formsOf(schema: unknown): Form[] {
  if (schema === null || typeof schema !== 'object') return [];
  const form: Form = { ...schema };
  return (form.anyOf ?? form.oneOf)?.flatMap(formsOf) ?? [form];
}

function formsInside(form: Form, key: string): Form[] {
  if (form.type === 'array') return formsOf(form.prefixItems?.[Number(key)] ?? form.items);
  const { properties = {}, additionalProperties } = form;
  return formsOf(Object.hasOwn(properties, key) ? properties[key] : additionalProperties);
}

export function fieldTypesOf(schema: z.ZodType): FieldTypes {
  const root = formsOf(z.toJSONSchema(schema, { io: 'input', unrepresentable: 'any' }));
  return (path) => {
    const forms = path.reduce(
      (outer, key) => outer.flatMap((form) => formsInside(form, String(key))),
      root,
    );
    return new Set(forms.flatMap(({ type }) => type ?? 'any'));
  };
}

export function isText(types: ReadonlySet<string>): boolean {
  return types.size === 1 && types.has('string');
}
