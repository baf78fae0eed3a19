import { printJson, printLines } from '../print.js';
import { Subcommand, type WorkspaceOptions } from '../subcommand.js';

export const noteCommand = new Subcommand('note')
  .description("replace an experiment's note, or print it")
  .argument('<experiment>', 'its name in the workspace')
  .argument('[text]', 'the new note, in quotes; "" removes it')
  .addHelpText('after', '\nExample:\n  ektlab note smoke "the baseline of figure 3"')
  .actOnWorkspace(
    async (workspace, given: string, text: string | undefined, options: WorkspaceOptions) => {
      const { setNote } = await import('@ektlab/workspace');
      if (text !== undefined) setNote(workspace, given, text);
      const experiment = workspace.experiment(given);
      if (options.json) printJson({ name: experiment.name, note: experiment.note });
      else if (experiment.note) printLines(experiment.note);
      else console.error(`"${experiment.name}" has no note.`);
    },
  );
