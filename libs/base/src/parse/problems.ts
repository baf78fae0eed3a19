// The faults that zod finds, in words that name the field, the value and the remedy.
import { closest, distance } from 'fastest-levenshtein';
import { z } from 'zod';

export type FieldPath = readonly PropertyKey[];

/** One fault in what a user gave: the field it lies in, and what is wrong and what to do. */
export interface Problem {
  readonly path: FieldPath;
  readonly message: string;
}

export type Issue = z.core.$ZodIssue;

/** What differs between the places where users write values, such as a YAML file and a program. */
export interface Wording {
  /** The field as the subject of a sentence. The empty path is the whole. */
  subject(path: FieldPath): string;
  /** The sentence which says that there is no such field. */
  unknown(path: FieldPath): string;
  shown(value: unknown): string;
  /** What a value with named fields is called. */
  readonly section: string;
  /** A remedy that is better than the general one, if there is any. */
  remedy?(issue: Issue, value: unknown): string | undefined;
}

const TYPE_NAMES: Readonly<Record<string, string>> = {
  int: 'a whole number',
  number: 'a finite number',
  string: 'text',
  boolean: 'true or false',
  array: 'a list, such as [1, 2]',
  tuple: 'a list, such as [1, 2]',
};

export function fieldName(path: FieldPath): string {
  return path.map(String).join('.');
}

export function valueAt(data: unknown, path: FieldPath): unknown {
  return path.reduce<unknown>(
    (value, key) =>
      value !== null && typeof value === 'object' ? Reflect.get(value, key) : undefined,
    data,
  );
}

function plain(name: string): string {
  return name.toLowerCase().replace(/[_-]/g, '');
}

/** The choice that `word` is likely a misspelling of. Case, hyphens and underscores do not count. */
function closeChoice(word: string, choices: readonly string[]): string | undefined {
  if (choices.length === 0) return undefined;
  const [typed, plainChoices] = [plain(word), choices.map(plain)];
  const nearest = closest(typed, plainChoices);
  // Without the second bound, every short word would be close to a name such as `t`.
  const most = Math.min(Math.max(2, typed.length / 3), nearest.length);
  const isClose = distance(typed, nearest) <= most;
  return isClose ? choices[plainChoices.indexOf(nearest)] : undefined;
}

/** "Did you mean …?" if a choice is close to `word`, else the list of choices. */
export function suggestion(word: string, choices: readonly string[]): string {
  if (!choices.length) return 'Remove it.';
  const meant = closeChoice(word, choices);
  return meant ? `Did you mean "${meant}"?` : `Use one of: ${choices.join(', ')}.`;
}

function sentence(text: string): string {
  return /[.?]$/.test(text) ? text : `${text}.`;
}

/** The types that the branches of a union take. */
function expectedTypes(issue: Issue, wording: Wording): string[] {
  if (issue.code === 'invalid_union') {
    return issue.errors.flat().flatMap((inner) => expectedTypes(inner, wording));
  }
  if (issue.code !== 'invalid_type') return [];
  const isSection = issue.expected === 'object' || issue.expected === 'record';
  return [isSection ? wording.section : (TYPE_NAMES[issue.expected] ?? issue.expected)];
}

/** A message that the schema itself gives stands as it is. zod's own are told by their first word. */
function remedy(issue: Issue, value: unknown, wording: Wording): string {
  if (issue.code === 'invalid_value' && /^Invalid/.test(issue.message)) {
    return suggestion(String(value), issue.values.map(String));
  }
  if ((issue.code === 'too_small' || issue.code === 'too_big') && /^Too /.test(issue.message)) {
    const bound =
      issue.code === 'too_small'
        ? `${issue.inclusive ? 'at least' : 'more than'} ${issue.minimum}`
        : `${issue.inclusive ? 'at most' : 'less than'} ${issue.maximum}`;
    const unit = Array.isArray(value) ? ' items' : typeof value === 'string' ? ' characters' : '';
    return `Give ${bound}${unit}.`;
  }
  if (issue.code === 'invalid_union' && 'options' in issue && Array.isArray(issue.options)) {
    return suggestion(String(value), issue.options.map(String));
  }
  const types = new Set(expectedTypes(issue, wording));
  if (types.size > 0 && /^Invalid input/.test(issue.message)) {
    return `Give ${[...types].join(', or ')}.`;
  }
  return sentence(issue.message);
}

/** Whether a branch of a union is for another kind of value altogether. */
function isOtherKind(issues: readonly Issue[]): boolean {
  return issues.some((issue) => {
    if (issue.path.length > 0) return false;
    if (issue.code === 'invalid_union') return issue.errors.every(isOtherKind);
    return issue.code === 'invalid_type' || issue.code === 'invalid_value';
  });
}

/** Of a union's branches, the one that the user most likely meant: it accepts the value's type. */
function likeliestBranch(branches: readonly Issue[][]): Issue[] | undefined {
  const fitting = branches.filter((issues) => !isOtherKind(issues));
  return fitting.sort((a, b) => a.length - b.length)[0];
}

/** The schema, and those that it makes optional or gives a default. */
function layersOf(schema: z.core.$ZodType): z.core.$ZodType[] {
  const isWrapper =
    schema instanceof z.ZodOptional ||
    schema instanceof z.ZodDefault ||
    schema instanceof z.ZodPrefault;
  return isWrapper ? [schema, ...layersOf(schema.unwrap())] : [schema];
}

/** The path of every field that the schema has under a fixed name. */
function fieldsOf(schema: z.core.$ZodType, parent: FieldPath = []): FieldPath[] {
  const section = layersOf(schema).at(-1);
  if (!(section instanceof z.ZodObject)) return [];
  return Object.entries(section.shape).flatMap(([key, inner]) => [
    [...parent, key],
    ...fieldsOf(inner, [...parent, key]),
  ]);
}

const otherNames = z.registry<{ names: readonly string[] }>();

/** The same field, which people know by these names from elsewhere, as `trials` by `n_trials`. */
export function knownAs<Schema extends z.ZodType>(schema: Schema, ...names: string[]): Schema {
  const field = schema.clone();
  otherNames.add<z.ZodType>(field, { names });
  return field;
}

/** A key that other sections have, as `lambda` for `physics.lambda`, is misplaced and not mistyped. */
function remedyForKey(key: string, section: z.ZodObject, whole: z.ZodType): string {
  const fields = new Map(
    Object.entries(section.shape).flatMap(([name, field]) => {
      const others = layersOf(field).flatMap((layer) => otherNames.get(layer)?.names ?? []);
      return [name, ...others].map((spelling) => [spelling, name] as const);
    }),
  );
  const meant = fields.get(closeChoice(key, [...fields.keys()]) ?? '');
  const elsewhere = fieldsOf(whole).filter((field) => field.at(-1) === key);
  return elsewhere.length && !meant
    ? `Did you mean ${elsewhere.map(fieldName).join(' or ')}?`
    : suggestion(meant ?? key, Object.keys(section.shape));
}

/** zod shows a section's schema to its error map alone. Its issue then has the same list of keys. */
const sections = new WeakMap<readonly string[], z.ZodObject>();

function noteSection(issue: z.core.$ZodRawIssue): undefined {
  if (issue.code === 'unrecognized_keys' && issue.inst instanceof z.ZodObject) {
    sections.set(issue.keys, issue.inst);
  }
}

/** Parses `data`, or lists its faults in words that name the value and the remedy. */
export function parseOrExplain<T>(
  schema: z.ZodType<T>,
  data: unknown,
  wording: Wording,
): { value: T } | { problems: Problem[] } {
  const result = schema.safeParse(data, { error: noteSection });
  if (result.success) return { value: result.data };

  function problemsOf(issue: Issue, parent: FieldPath): Problem[] {
    const path = [...parent, ...issue.path];
    const branch = issue.code === 'invalid_union' && likeliestBranch(issue.errors);
    if (branch) return branch.flatMap((inner) => problemsOf(inner, path));
    if (issue.code === 'unrecognized_keys') {
      const section = sections.get(issue.keys);
      return issue.keys.map((key) => {
        const advice = section ? remedyForKey(key, section, schema) : sentence(issue.message);
        return { path: [...path, key], message: `${wording.unknown([...path, key])} ${advice}` };
      });
    }
    const value = valueAt(data, path);
    const state = value === undefined ? 'missing' : wording.shown(value);
    const advice = wording.remedy?.(issue, value) ?? remedy(issue, value, wording);
    return [{ path, message: `${wording.subject(path)} is ${state}. ${advice}` }];
  }

  // A mistyped key also leaves its field missing, so it comes first.
  const issues = result.error.issues.toSorted(
    (a, b) => Number(b.code === 'unrecognized_keys') - Number(a.code === 'unrecognized_keys'),
  );
  return { problems: issues.flatMap((issue) => problemsOf(issue, [])) };
}
