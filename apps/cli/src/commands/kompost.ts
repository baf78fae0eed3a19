import type { Command, ErrorOptions } from 'commander';
import { interruptibly } from '../interruption.js';
import { typedPath } from '../invocation.js';
import { jsonOption } from '../options.js';
import { printNotice, printWarning, withProgress } from '../progress.js';
import { Subcommand } from '../subcommand.js';

const EXAMPLES = `
Examples:
  ektlab kompost setup.ini
  ektlab kompost setup.ini --nf 3 --regulator 0.75`;

/** KoMPoST's own run would replace these files, and a pipeline would take them for this one's. */
class KompostCommand extends Subcommand {
  discardResults?: (setup: string) => void;

  /** Commander refuses an option before it has told the arguments apart, so any may be the setup. */
  override error(message: string, options?: ErrorOptions): never {
    for (const word of this.parent?.args.slice(1) ?? []) this.discardResults?.(word);
    return super.error(message, options);
  }
}

async function run(setup: string, { json, ...flags }: { json?: boolean }): Promise<void> {
  const { discardKompostResults, kompostSchema, performKompost } = await import('@ektlab/events');
  const { parseFlags } = await import('../schema-options.js');
  const { printOutcome } = await import('../event-output.js');
  discardKompostResults(setup);
  const options = parseFlags(kompostSchema, flags);
  const { files, ...outcome } = await interruptibly(
    'Stopped. The same command goes on from what was saved.',
    (signal) =>
      withProgress('kompost', (onProgress) =>
        performKompost(setup, options, {
          signal,
          onProgress,
          onNotice: printNotice,
          onWarning: printWarning,
        }),
      ),
  );
  printOutcome(outcome, json);
  printNotice(`Wrote ${files.map(typedPath).join(' and ')}`);
}

export async function kompostCommand(): Promise<Command> {
  const command = new KompostCommand('kompost')
    .description("take KoMPoST's place: read its setup.ini, and write its files")
    .argument('<setup>', "KoMPoST's parameters, over which the options take precedence")
    .addHelpText('after', EXAMPLES);
  // Its flags come from the library, which no other command should have to load.
  if (!process.argv.includes('kompost')) return command.addOption(jsonOption());
  const { discardKompostResults, kompostSchema } = await import('@ektlab/events');
  const { optionsOf } = await import('../schema-options.js');
  command.discardResults = discardKompostResults;
  return command
    .addOptions(...optionsOf(kompostSchema), jsonOption().helpGroup('Output:'))
    .action(run);
}
