import { loadExperiment, runExperiment } from '@ektlab/runner';
import { openWorkspace, type StageName, type Workspace } from '@ektlab/workspace';
import { scratchFolder } from '../scratch.js';

export interface ScratchRuns {
  readonly workspace: Workspace;
  /** Runs `smoke` with these fields. Runs share their shards, and those of one name their stages. */
  run(fields: Readonly<Record<string, unknown>>, until: StageName): Promise<void>;
}

/** Gives `work` a workspace that is removed afterwards. */
export async function withScratchRuns(work: (runs: ScratchRuns) => Promise<void>): Promise<void> {
  const folder = scratchFolder();
  const workspace = openWorkspace(folder);
  try {
    await work({
      workspace,
      async run(fields, until) {
        const set = Object.entries(fields).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
        await runExperiment(loadExperiment('smoke', set), { workspace: folder, until });
      },
    });
  } finally {
    workspace.close();
  }
}

export function geometricMean(values: readonly number[]): number {
  return Math.exp(values.reduce((sum, value) => sum + Math.log(value), 0) / values.length);
}
