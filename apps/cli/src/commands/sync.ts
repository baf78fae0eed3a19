import { counted } from '@ektlab/base';
import type { ExperimentSync } from '@ektlab/workspace';
import { printJson } from '../print.js';
import { printNotice, withProgress } from '../progress.js';
import { Subcommand, type WorkspaceOptions } from '../subcommand.js';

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

export const syncCommand = new Subcommand('sync')
  .description('send MLflow what it has not yet received')
  .argument('[experiment]', 'its name in the workspace (default: all)')
  .addHelpText(
    'after',
    `
The server is MLFLOW_TRACKING_URI, or else the experiment's tracking.mlflow, or else
the one that it last went to. It is safe to interrupt and to repeat.

Example:
  MLFLOW_TRACKING_URI=http://localhost:5000 ektlab sync smoke`,
  )
  .actOnWorkspace(async (workspace, name: string | undefined, options: WorkspaceOptions) => {
    const { syncWorkspace } = await import('@ektlab/workspace');
    const results = await withProgress('sync', (show) =>
      syncWorkspace(workspace, name, {
        onNotice: printNotice,
        onProgress: (experiment, sent, total) =>
          show(Math.min(sent / total, 1), `${experiment}: ${sent} of ${counted(total, 'run')}`),
      }),
    );
    report(results, options.json);
  });
