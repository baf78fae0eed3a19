// An option with all that the command line, its help and any other client need to know of it.
// `z.toJSONSchema` gives these facts beside the option's type and limits.
import { isInputError } from '@ektlab/base';
import { knownAs } from '@ektlab/base/parse';
import { z } from 'zod';

export interface OptionFacts {
  /** Its heading in the help. */
  readonly group: string;
  readonly description: string;
  /** What stands for its value in the help, if not the usual word for its type. */
  readonly placeholder?: string;
  /** A regular expression for what parts the items of a list that is typed as one word. */
  readonly separator?: string;
  /**
   * What holds if it is left out. Parsing does not fill this in: a run that goes on from a result
   * takes what was left out from there, and a result's record holds what was given.
   */
  readonly default?: string | number;
}

type OptionMaker = <Schema extends z.ZodType>(
  schema: Schema,
  description: string,
  more?: Omit<OptionFacts, 'group' | 'description'> & { readonly knownAs?: readonly string[] },
) => z.ZodOptional<Schema>;

/** Makes the options under one heading. `knownAs` lists the names that one has in other programs. */
export function optionsUnder(group: string): OptionMaker {
  return (schema, description, { knownAs: names = [], ...facts } = {}) =>
    knownAs(schema, ...names)
      .meta({ group, description, ...facts })
      .optional();
}

export function positive(example: number): z.ZodNumber {
  return z.number(`Give a positive number, such as ${example}`).positive();
}

export function between(least: number, most: number): z.ZodNumber {
  return z.number(`Give a number from ${least} to ${most}`).min(least).max(most);
}

export function whole(least: number, most: number): z.ZodNumber {
  return z.int(`Give a whole number from ${least} to ${most}`).min(least).max(most);
}

/** How the command line spells an option. */
export function flagOf(name: string): string {
  return `--${name.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}

/** Messages are written with flags. A program knows the options of this schema by their names. */
export function withOptionNames(message: string, { shape }: z.ZodObject): string {
  return message.replace(/(?<!\S)--[a-z-]+(?=[,.:]?(\s|$))/g, (flag) => {
    const name = Object.keys(shape).find((each) => flagOf(each) === flag);
    return name ? `\`${name}\`` : flag;
  });
}

/** Does the same to an `InputError`, in place. */
export function renameOptions(error: Error, schema: z.ZodObject): Error {
  if (!isInputError(error)) return error;
  const [message, stack] = [error.message, error.stack ?? ''].map((text) =>
    withOptionNames(text, schema),
  );
  return Object.assign(error, { message, stack });
}
