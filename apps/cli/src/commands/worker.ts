import { VERSION } from '@ektlab/base';
import { interruptibly } from '../interruption.js';
import { openQueueOption, wholeNumber, workersOption } from '../options.js';
import { Subcommand } from '../subcommand.js';

interface Options {
  queue: string;
  allowOpenQueue?: boolean;
  workers?: number;
  cache?: string;
  exitWhenIdle?: number;
  allowPrograms?: boolean;
}

async function work({ queue, exitWhenIdle, allowPrograms, ...options }: Options): Promise<void> {
  await interruptibly('Stopped.', async (signal) => {
    const { runQueueWorker } = await import('@ektlab/jobs');
    const { JOB_WORKER, PROGRAM_WORKER } = await import('@ektlab/runner');
    await runQueueWorker({
      ...options,
      url: queue,
      version: VERSION,
      worker: allowPrograms ? PROGRAM_WORKER : JOB_WORKER,
      idleSeconds: exitWhenIdle,
      signal,
    });
    if (signal.aborted) console.error('Stopped. Any unfinished job goes to another worker.');
  });
}

export const workerCommand = new Subcommand('worker')
  .description('take jobs from the queue of an `ektlab run` or `ektlab transport`')
  .requiredOption('--queue <url>', 'redis://host:port; its password goes in EKTLAB_REDIS_PASSWORD')
  .addOptions(openQueueOption(), workersOption())
  .option('--cache <folder>', 'keep fetched shards here (default: a temporary folder)')
  .option('--exit-when-idle <seconds>', 'leave after this long with no job', wholeNumber(1, 1e7))
  .option('--allow-programs', 'also run the programs of `ektlab tune`: any that the queue holds')
  .addHelpText(
    'after',
    '\nExample:\n  ektlab worker --queue redis://head-node:6379 --exit-when-idle 600',
  )
  .action(work);
