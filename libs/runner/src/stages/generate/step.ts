import { openHdf5 } from '@ektlab/io';
import { hashFile, mapInPool } from '@ektlab/jobs';
import { revisionsOf, type StoredFile } from '@ektlab/workspace';
import { runCached, type JobKind } from '../../run/cached-job.js';
import type { RunContext } from '../../run/context.js';
import type { Stage } from '../../run/stage.js';
import { toStored } from '../../run/stored-files.js';
import { domainOf, gridOf } from '../../schema/domain.js';
import { generateJob, generateOwnJob, importFileJob, type ShardsMade } from './job.js';
import { planDataOf } from './plan.js';

/** A job that writes shards, whatever its kind. */
interface ShardJob {
  readonly inputs: unknown;
  start(): Promise<{ value: ShardsMade; files: readonly StoredFile[] }>;
}

function shardJob<Input>(
  run: RunContext,
  kind: JobKind<Input, ShardsMade>,
  input: NoInfer<Omit<Input, 'stem'>>,
  files?: { pairs: StoredFile },
): ShardJob {
  return { inputs: [input, files?.pairs.hash], start: () => runCached(run, kind, input, files) };
}

/** Whether the shape leaves the order of the axes open. Only then does a result depend on finding it. */
async function hasAxesAlike(path: string): Promise<boolean> {
  const file = await openHdf5(path);
  try {
    const lengths = file.shape('f')?.filter((length) => length > 1) ?? [];
    return new Set(lengths).size < lengths.length;
  } finally {
    file.close();
  }
}

async function importJobs(run: RunContext): Promise<ShardJob[]> {
  const { physics, seed } = domainOf(run.experiment);
  const { validationShare } = run.experiment.data;
  const input = { grid: gridOf(run.experiment).nodes, physics, seed, validationShare };
  const jobs: ShardJob[] = [];
  for (const path of run.experiment.pairs) {
    const pairs = toStored(run, { path, hash: await hashFile(path) });
    const revisions = revisionsOf((await hasAxesAlike(path)) ? ['axes'] : []);
    jobs.push(shardJob(run, importFileJob, { ...input, revisions }, { pairs }));
  }
  return jobs;
}

/** Makes the shards that the workspace does not have yet. */
export const generateStage: Stage<'generate'> = {
  name: 'generate',
  jobs: [generateJob, generateOwnJob, importFileJob],
  async step(run) {
    const { family } = run.experiment.model;
    const { states, own } = planDataOf(run.experiment);
    const jobs = [
      ...(await importJobs(run)),
      ...states.map((plan) => shardJob(run, generateJob, { plan })),
      ...own.map((plan) => shardJob(run, generateOwnJob, { family, plan })),
    ];
    return {
      inputs: jobs.map(({ inputs }) => inputs),
      async work(progress) {
        let done = 0;
        let samples = 0;
        const made = await mapInPool(run, jobs, async (job) => {
          const { value, files } = await job.start();
          for (const message of value.warnings) run.notify(message);
          for (const shard of value.shards) samples += shard.samples;
          progress(++done, jobs.length, `${samples} samples`);
          return value.shards.map((shard, index) => ({ ...shard, ...files[index] }));
        });
        return { shards: made.flat() };
      },
    };
  },
};
