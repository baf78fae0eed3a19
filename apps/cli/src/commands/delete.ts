import { createInterface } from 'node:readline';
import { counted, InputError, megabytes } from '@ektlab/base';
import type { Deletion } from '@ektlab/workspace';
import { printJson } from '../print.js';
import { Subcommand, type WorkspaceOptions } from '../subcommand.js';

function describe(deletion: Deletion): string {
  const { name, trials, ensembles, shards, sharedShards, sharedWith, bytes } = deletion;
  const goes =
    `Deleting "${name}" removes ${counted(trials, 'trial')}, ${counted(ensembles, 'ensemble')} and ` +
    `${counted(shards, 'shard')} of data: ${megabytes(bytes)}.`;
  if (sharedShards === 0) return goes;
  return `${goes}\nIt keeps ${counted(sharedShards, 'shard')}, shared with: ${sharedWith.join(', ')}.`;
}

/** The end of the input, and Ctrl-C, mean no. */
async function confirmed(): Promise<boolean> {
  if (!process.stdin.isTTY) {
    throw new InputError('Nothing was deleted, since there is no terminal to ask on. Add --yes.');
  }
  const lines = createInterface({ input: process.stdin, output: process.stderr });
  return new Promise<boolean>((resolve) => {
    lines.once('close', () => resolve(false));
    lines.question('This cannot be undone. Delete it? [y/N] ', (answer) =>
      resolve(/^y(es)?$/i.test(answer.trim())),
    );
  }).finally(() => lines.close());
}

export const deleteCommand = new Subcommand('delete')
  .description('delete an experiment, with the data that no other uses')
  .argument('<experiment>', 'its name in the workspace')
  .option('--yes', 'do not ask first')
  .addHelpText('after', '\nExample:\n  ektlab delete smoke')
  .actOnWorkspace(
    async (workspace, name: string, options: WorkspaceOptions & { yes?: boolean }) => {
      const { deleteExperiment, planDeletion } = await import('@ektlab/workspace');
      console.error(describe(planDeletion(workspace, name)));
      if (!options.yes && !(await confirmed())) throw new Error('Nothing was deleted.');
      const deletion = deleteExperiment(workspace, name);
      if (options.json) printJson(deletion);
      else console.error('Deleted.');
    },
  );
