import type { Workspace } from '@ektlab/workspace';
import { Command, type Option } from 'commander';
import { jsonOption, workspaceOption } from './options.js';

export interface WorkspaceOptions {
  readonly workspace: string;
  readonly json?: boolean;
}

/** Gives `work` the workspace in this folder, and closes it afterwards. */
export async function withWorkspace<Result>(
  folder: string,
  work: (workspace: Workspace) => Result | Promise<Result>,
): Promise<Result> {
  const { openWorkspace } = await import('@ektlab/workspace');
  const workspace = openWorkspace(folder);
  try {
    return await work(workspace);
  } finally {
    workspace.close();
  }
}

/** One of ektlab's commands. Its action imports the libraries that it needs, so that all start quickly. */
export class Subcommand extends Command {
  addOptions(...options: Option[]): this {
    for (const option of options) this.addOption(option);
    return this;
  }

  /** Ends the definition with `--workspace`, `--json` and an action on that workspace. */
  actOnWorkspace<Arguments extends unknown[]>(
    action: (workspace: Workspace, ...typed: Arguments) => Promise<void>,
  ): this {
    return this.addOptions(workspaceOption(), jsonOption()).action((...typed) =>
      withWorkspace(this.opts().workspace, (opened) => action(opened, ...(typed as Arguments))),
    );
  }
}
