import { readFileSync } from 'node:fs';
import { InputError, writeAtomically } from '@ektlab/base';
import { suggestedCommand, typedPath } from '../invocation.js';
import { overwriteOption } from '../options.js';
import { Subcommand } from '../subcommand.js';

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

export const initCommand = new Subcommand('init')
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
