import { printJson } from '../print.js';
import { Subcommand, type WorkspaceOptions } from '../subcommand.js';

export const renameCommand = new Subcommand('rename')
  .description('give an experiment another name; nothing is made again')
  .argument('<old>', 'its name in the workspace')
  .argument('<new>', 'a name that is not taken')
  .addHelpText('after', '\nExample:\n  ektlab rename smoke baseline')
  .actOnWorkspace(async (workspace, oldName: string, given: string, options: WorkspaceOptions) => {
    const { renameExperiment } = await import('@ektlab/workspace');
    const name = given.normalize('NFC');
    renameExperiment(workspace, oldName, name);
    if (options.json) printJson({ name });
    else console.error(`Renamed "${oldName}" to "${name}". Its folder has moved, with all in it.`);
  });
