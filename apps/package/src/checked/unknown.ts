import { InputError } from '@ektlab/base';
import { closeChoice, shownValue } from '@ektlab/base/parse';

/**
 * Every option of a function, each with the names that people know it by from elsewhere.
 * The compiler keeps it complete, so a real option never draws a warning.
 */
export type OptionNames<Options> = Readonly<Record<keyof Options, readonly string[]>>;

type Names = Readonly<Record<string, readonly string[]>>;

const warned = new Set<string>();

/** A sentence for each key of `options` that is none of `names`, with the one that was meant. */
export function unknownOptions(caller: string, options: object, names: Names): string[] {
  const known = Object.keys(names);
  const spellings = known.flatMap((name) => [name, ...names[name]]);
  return Object.entries(options)
    .filter(([key, value]) => value !== undefined && !known.includes(key))
    .map(([key]) => {
      const spelling = closeChoice(key, spellings) ?? '';
      const meant = known.find((name) => name === spelling || names[name].includes(spelling));
      const remedy = meant ? `Did you mean "${meant}"?` : `Its options are ${known.join(', ')}.`;
      return `${caller} ignores "${key}", which is none of its options. ${remedy}`;
    });
}

/**
 * Refuses options that are no object. An unknown key only draws a warning, once, since a caller may
 * pass a larger object on purpose.
 */
export function checkOptions(
  caller: string,
  options: unknown,
  names: Names,
): asserts options is object {
  if (typeof options !== 'object' || options === null || Array.isArray(options)) {
    throw new InputError(
      `${caller} was given ${shownValue(options)} for its options. Give an object: { ${Object.keys(names).join(', ')} }.`,
    );
  }
  for (const message of unknownOptions(caller, options, names)) {
    if (!warned.has(message)) process.emitWarning(message, { code: 'EKTLAB_UNKNOWN_OPTION' });
    warned.add(message);
  }
}
