import type { Workspace } from '@ektlab/workspace';
import type { Command } from 'commander';
import { jsonOption, workspaceOption } from './options.js';

export interface WorkspaceOptions {
  readonly workspace: string;
  readonly json?: boolean;
}

/** Gives `work` the workspace of `--workspace`, and closes it afterwards. */
export async function withWorkspace<Result>(
  options: WorkspaceOptions,
  work: (workspace: Workspace) => Result | Promise<Result>,
): Promise<Result> {
  const { openWorkspace } = await import('@ektlab/workspace');
  const workspace = openWorkspace(options.workspace);
  try {
    return await work(workspace);
  } finally {
    workspace.close();
  }
}

/** Ends a command's definition with `--workspace`, `--json` and an action on that workspace. */
export function actOnWorkspace<Arguments extends unknown[]>(
  command: Command,
  action: (workspace: Workspace, ...typed: Arguments) => Promise<void>,
): void {
  command
    .addOption(workspaceOption())
    .addOption(jsonOption())
    .action((...typed) =>
      withWorkspace(command.opts(), (workspace) => action(workspace, ...(typed as Arguments))),
    );
}
