// A program in plain JavaScript has no compiler to object to a call, so the package's entry points
// do. The libraries call each other unchecked, and may pass larger objects than are asked for.
import { InputError } from '@ektlab/base';
import { shownValue } from '@ektlab/base/parse';
import { Rule } from './rule.js';
import { checkOptions, unknownOptions } from './unknown.js';

/** A rule for every option. The compiler keeps it complete, so a real one never draws a warning. */
export type Rules<Options> = {
  readonly [Key in keyof Options]-?: Rule | Rules<NonNullable<Options[Key]>>;
};

type ArgumentRules<Arguments> = {
  [At in keyof Arguments]?: Rule | Rules<NonNullable<Arguments[At]>>;
};

type Section = { readonly [key: string]: Rule | Section };

function isRequired(rules: Rule | Section): boolean {
  return rules instanceof Rule
    ? Boolean(rules.terms.isRequired)
    : Object.values(rules).some((inner) => inner instanceof Rule && isRequired(inner));
}

/** A nested option is also known by its last name, as `physics.lambda` is by `lambda`. */
function namesOf(section: Section): Record<string, readonly string[]> {
  return Object.fromEntries(
    Object.entries(section).flatMap(([key, rules]): (readonly [string, readonly string[]])[] =>
      rules instanceof Rule
        ? [[key, rules.terms.aliases ?? []]]
        : [[key, []], ...Object.keys(rules).map((inner) => [`${key}.${inner}`, [inner]] as const)],
    ),
  );
}

function checkValue(place: string, value: unknown, { terms }: Rule, hints = ''): unknown {
  const meant = terms.convert ? terms.convert(value) : value;
  if (value !== undefined && value !== null && terms.accepts(meant)) return meant;
  const state = value instanceof Promise ? 'a promise, which lacks an `await`' : shownValue(value);
  throw new InputError(
    `${place} is ${value === undefined ? 'missing' : state}. ${terms.remedy(value)} ${hints}`.trim(),
  );
}

function checkSection(place: string, options: unknown, section: Section): unknown {
  const names = namesOf(section);
  checkOptions(place, options, names);
  const changes = Object.entries(section).flatMap(([key, rules]) => {
    const value: unknown = Reflect.get(options, key);
    const hints = value === undefined && isRequired(rules) && unknownOptions(place, options, names);
    const meant = check(`${place}'s ${key}`, value, rules, hints ? hints.join(' ') : '');
    return Object.is(meant, value) ? [] : [[key, meant]];
  });
  return changes.length === 0 ? options : { ...options, ...Object.fromEntries(changes) };
}

function check(place: string, value: unknown, rules: Rule | Section, hints?: string): unknown {
  if ((value === undefined || value === null) && !isRequired(rules)) return value;
  return rules instanceof Rule
    ? checkValue(place, value, rules, hints)
    : checkSection(place, value, rules);
}

/**
 * `perform`, with its first arguments checked. One that cannot do what was meant is an InputError,
 * and any other unknown option draws a warning with the right name.
 */
export function checked<Perform extends (...given: never[]) => unknown>(
  name: string,
  perform: Perform,
  rules: ArgumentRules<Parameters<Perform>>,
): Perform {
  function call(...given: unknown[]): unknown {
    const meant = [...given];
    for (const [at, own] of (rules as unknown as (Rule | Section)[]).entries()) {
      const place = own instanceof Rule ? `Argument ${at + 1} of ${name}` : name;
      meant[at] = check(place, given[at], own);
    }
    return perform(...(meant as never[]));
  }
  // The callers of an asynchronous function expect a rejection, and not a throw.
  const isAsync = perform.constructor.name === 'AsyncFunction';
  return (isAsync ? async (...given: unknown[]) => call(...given) : call) as unknown as Perform;
}
