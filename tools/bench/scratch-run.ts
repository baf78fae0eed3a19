import { loadExperiment, runExperiment } from '@ektlab/runner';
import { openWorkspace, type StageName } from '@ektlab/workspace';
import { scratchFolder } from '../scratch.js';

/** It is removed when this process ends. */
export const workspace = openWorkspace(scratchFolder());
process.prependOnceListener('exit', () => workspace.close());

/** Runs `smoke` with these fields. Runs share their shards, and those of one name their stages. */
export async function run(fields: object, until: StageName): Promise<void> {
  const set = Object.entries(fields).map(([key, value]) => `${key}=${JSON.stringify(value)}`);
  await runExperiment(loadExperiment('smoke', set), { workspace: workspace.folder, until });
}
