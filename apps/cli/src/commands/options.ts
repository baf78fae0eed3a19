import { Command, type Option } from 'commander';
import { printJson } from '../print.js';

function factsOf(option: Option): object {
  const { long: flag, description, negate: isNegated } = option;
  const placeholder = /<(.*)>/.exec(option.flags)?.[1];
  return { name: option.attributeName(), flag, placeholder, description, isNegated };
}

/** Prints the options of the commands that are named. The Python package is built with that list. */
export function optionsCommand(commands: readonly Command[]): Command {
  return new Command('options').argument('<commands...>').action((names: string[]) => {
    const named = commands.filter((command) => names.includes(command.name()));
    printJson(Object.fromEntries(named.map((each) => [each.name(), each.options.map(factsOf)])));
  });
}
