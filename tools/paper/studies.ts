import { join } from 'node:path';
import { openShards, type OpenShards, type Split } from '@ektlab/datasets';
import { loadExperiment, runExperiment } from '@ektlab/runner';
import type { Workspace } from '@ektlab/workspace';

/** On the whole range of such states, the plain squared error heeds only the few densest. */
export const MILD_STATES = { kind: 'kurkela-zhu', squeeze: [1, 2.5], momentum: [2.5, 4] };

/** The first two make the pretrained ensembles of their names. The last is data for comparisons. */
const STUDIES = {
  'paper-isotropic': { experiment: 'paper-isotropic', fields: [], until: 'validate' },
  'paper-anisotropic': {
    experiment: 'paper-night',
    fields: ['name=paper-anisotropic', 'data.samples=24000', 'search.trials=60'],
    until: 'validate',
  },
  families: {
    experiment: 'paper-night',
    fields: [
      'name=families',
      'data.samples=2400',
      `data.families=[${JSON.stringify(MILD_STATES)}]`,
    ],
    until: 'generate',
  },
} as const;

export type StudyName = keyof typeof STUDIES;

/** Runs a study, but for the stages that the workspace has. */
export async function finish(folder: string, name: StudyName): Promise<void> {
  const { experiment, fields, until } = STUDIES[name];
  console.error(`Running ${name}. \`ektlab dashboard --workspace ${folder}\` shows its progress.`);
  await runExperiment(loadExperiment(experiment, fields), { workspace: folder, until });
}

/** Gives `work` the labelled states of a study. */
export async function withData<T>(
  workspace: Workspace,
  name: StudyName,
  work: (data: Record<Split, OpenShards>) => Promise<T>,
): Promise<T> {
  const [{ folder }, shards] = [workspace, workspace.shards(name)];
  const open = (split: Split): Promise<OpenShards> =>
    openShards(shards.filter((each) => each.split === split).map(({ path }) => join(folder, path)));
  const data = { train: await open('train'), validation: await open('validation') };
  return work(data).finally(() => Object.values(data).forEach((each) => each.close()));
}
