import { readFileSync } from 'node:fs';
import { InputError, writeAtomically } from '@ektlab/base';
import type { Command } from 'commander';
import { suggestedCommand, typedPath } from '../invocation.js';
import { overwriteOption } from '../options.js';

async function init(
  template: string,
  { out, overwrite }: { out: string; overwrite?: boolean },
): Promise<void> {
  const { shippedExperiments } = await import('@ektlab/runner');
  const shipped = shippedExperiments();
  const source = shipped.get(template);
  if (!source) {
    throw new InputError(
      `There is no template "${template}". Use one of: ${[...shipped.keys()].join(', ')}.`,
    );
  }
  const { withOutputFile } = await import('@ektlab/workspace');
  await withOutputFile(out, { overwrite }, () => writeAtomically(out, readFileSync(source)));
  console.log(out);
  console.error(`Edit it, then: ${suggestedCommand(`run ${typedPath(out)}`)}`);
}

export function initCommand(program: Command): void {
  program
    .command('init')
    .description('write a commented experiment file to edit')
    .argument('[template]', 'the shipped experiment to start from', 'quickstart')
    .option(
      '--out <file>',
      'the file to write, whose name is that of the experiment',
      'experiment.yaml',
    )
    .addOption(overwriteOption())
    .addHelpText('after', '\nExample:\n  ektlab init smoke --out my-study.yaml')
    .action(init);
}
