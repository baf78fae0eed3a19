import type { Workspace } from '@ektlab/workspace';
import type { Command } from 'commander';
import { printJson, printLines } from '../print.js';
import { actOnWorkspace, type WorkspaceOptions } from '../with-workspace.js';

async function note(
  workspace: Workspace,
  given: string,
  text: string | undefined,
  options: WorkspaceOptions,
): Promise<void> {
  const { setNote } = await import('@ektlab/workspace');
  if (text !== undefined) setNote(workspace, given, text);
  const experiment = workspace.experiment(given);
  if (options.json) printJson({ name: experiment.name, note: experiment.note });
  else if (experiment.note) printLines(experiment.note);
  else console.error(`"${experiment.name}" has no note.`);
}

export function noteCommand(program: Command): void {
  const command = program
    .command('note')
    .description("replace an experiment's note, or print it")
    .argument('<experiment>', 'its name in the workspace')
    .argument('[text]', 'the new note, in quotes; "" removes it')
    .addHelpText('after', '\nExample:\n  ektlab note smoke "the baseline of figure 3"');
  actOnWorkspace(command, note);
}
