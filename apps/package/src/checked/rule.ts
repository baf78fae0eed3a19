import { closeChoice } from '@ektlab/base/parse';

interface Terms {
  /** What to give instead of `value`, as a sentence. */
  remedy(value: unknown): string;
  accepts(value: unknown): boolean;
  /** What was plainly meant, which is then judged and passed on. */
  convert?(value: unknown): unknown;
  readonly isRequired?: boolean;
  /** The names that people know this option by from elsewhere. */
  readonly aliases?: readonly string[];
}

/** The kind of value that an argument or option takes. Ranges are for the function to check. */
export class Rule {
  constructor(readonly terms: Terms) {}

  get required(): Rule {
    return new Rule({ ...this.terms, isRequired: true });
  }

  knownAs(...aliases: string[]): Rule {
    return new Rule({ ...this.terms, aliases });
  }
}

export function rule(wanted: string, accepts: Terms['accepts'], convert?: Terms['convert']): Rule {
  return new Rule({ remedy: () => `Give ${wanted}.`, accepts, convert });
}

export function oneOf(choices: readonly (string | number)[]): Rule {
  const words = choices.map(String);
  return new Rule({
    accepts: (value) => choices.some((choice) => choice === value),
    convert: (value) => choices[words.indexOf(String(value))],
    remedy(value) {
      const meant = closeChoice(String(value), words);
      return meant ? `Did you mean "${meant}"?` : `Use one of: ${words.join(', ')}.`;
    },
  });
}

/** An object that some other function makes, which is told by one of its members. */
export function having(member: string, wanted: string): Rule {
  return rule(wanted, (value) => typeof value === 'object' && member in Object(value));
}

/** Numbers from `process.argv` or a table come as text. */
function asNumber(value: unknown): unknown {
  const isNumeral = typeof value === 'string' && value.trim() !== '' && !isNaN(Number(value));
  return isNumeral ? Number(value) : value;
}

function isText(value: unknown): boolean {
  return typeof value === 'string';
}

function isList(value: unknown): value is Iterable<unknown> {
  return Array.isArray(value) || ArrayBuffer.isView(value);
}

export function numbers(example: string): Rule {
  return rule(
    `a list of numbers, such as ${example}`,
    (value) => isList(value) && [...value].every((item) => typeof item === 'number'),
    (value) => (Array.isArray(value) && value.some(isText) ? value.map(asNumber) : value),
  );
}

export const ANYTHING = rule('a value', () => true);
export const NUMBER = rule('a number', (value) => typeof value === 'number', asNumber);
export const TEXT = rule('text', isText);
export const PATH = rule('a path', (value) => isText(value) || value instanceof URL);
export const LIST = rule('a list', isList);
export const CALLBACK = rule('a function', (value) => typeof value === 'function');
/** The text 'false' would count as true. */
export const FLAG = rule('true or false', (value) => ['boolean', 'number'].includes(typeof value));
export const SIGNAL = having('aborted', "an AbortSignal, such as an AbortController's `signal`");
export const SEED = ANYTHING.knownAs('random_state', 'rng');
export const WORKERS = NUMBER.knownAs('threads', 'n_jobs', 'cores', 'concurrency');
export const GRID = having('volume', 'a grid, as createGrid({ shape }) returns');
export const STATE = rule("f at the grid's nodes, as sampleOnGrid(grid, f) returns", isList);
