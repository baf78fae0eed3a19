import { counted } from '@ektlab/base';
import type { ExperimentSync } from '@ektlab/workspace';
import type { Command } from 'commander';
import { jsonOption, workspaceOption } from '../options.js';
import { printJson } from '../print.js';
import { startProgress } from '../progress.js';

function report(results: readonly ExperimentSync[], json?: boolean): void {
  if (json) printJson(results);
  for (const { experiment, server, sent, waiting, fault } of results) {
    if (fault) {
      console.error(
        `error: Cannot send ${experiment} to MLflow at ${server} (${fault}). ` +
          `Nothing is lost: sync again later for the ${counted(waiting, 'run')} left.`,
      );
      process.exitCode = 1;
    } else if (!json) {
      console.log(
        `${experiment}: sent ${counted(sent, 'run')} to ${server}${waiting ? `; ${waiting} to go` : ', which is up to date'}`,
      );
    }
  }
}

async function sync(
  name: string | undefined,
  options: { workspace: string; json?: boolean },
): Promise<void> {
  const { openWorkspace, syncWorkspace } = await import('@ektlab/workspace');
  const workspace = openWorkspace(options.workspace);
  const bar = startProgress('sync');
  const results = await syncWorkspace(workspace, name, {
    onNotice: (message) => console.error(message),
    onProgress: (experiment, sent, total) =>
      bar.update(Math.min(sent / total, 1), `${experiment}: ${sent} of ${counted(total, 'run')}`),
  }).finally(() => {
    bar.stop();
    workspace.close();
  });
  report(results, options.json);
}

export function syncCommand(program: Command): void {
  program
    .command('sync')
    .description('send MLflow what it has not yet received')
    .argument('[experiment]', 'its name in the workspace (default: all)')
    .addOption(workspaceOption())
    .addOption(jsonOption())
    .addHelpText(
      'after',
      `
The server is MLFLOW_TRACKING_URI, or else the experiment's tracking.mlflow, or else
the one that it last went to. It is safe to interrupt and to repeat.

Example:
  MLFLOW_TRACKING_URI=http://localhost:5000 ektlab sync smoke`,
    )
    .action(sync);
}
