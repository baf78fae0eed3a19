import type { Workspace } from '@ektlab/workspace';
import type { Command } from 'commander';
import { printJson } from '../print.js';
import { actOnWorkspace, type WorkspaceOptions } from '../with-workspace.js';

async function rename(
  workspace: Workspace,
  oldName: string,
  given: string,
  options: WorkspaceOptions,
): Promise<void> {
  const { renameExperiment } = await import('@ektlab/workspace');
  const name = given.normalize('NFC');
  renameExperiment(workspace, oldName, name);
  if (options.json) printJson({ name });
  else console.error(`Renamed "${oldName}" to "${name}". Its folder has moved, with all in it.`);
}

export function renameCommand(program: Command): void {
  const command = program
    .command('rename')
    .description('give an experiment another name; nothing is made again')
    .argument('<old>', 'its name in the workspace')
    .argument('<new>', 'a name that is not taken')
    .addHelpText('after', '\nExample:\n  ektlab rename smoke baseline');
  actOnWorkspace(command, rename);
}
