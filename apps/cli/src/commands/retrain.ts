import type { Command } from 'commander';
import { interruptibly } from '../interruption.js';
import { modelExample, typedPath } from '../invocation.js';
import {
  jsonOption,
  openQueueOption,
  overwriteOption,
  queueOption,
  searchOption,
  wholeNumber,
  workersOption,
  workspaceOption,
} from '../options.js';
import { printJson } from '../print.js';
import { withProgress } from '../progress.js';
import { withWorkspace, type WorkspaceOptions } from '../with-workspace.js';

interface Options extends WorkspaceOptions {
  readonly trial: number[];
  readonly inelasticTrial?: number[];
  readonly out: string;
  readonly overwrite?: boolean;
  readonly search?: number;
  readonly epochs?: number;
  readonly workers?: number;
  readonly queue?: string;
  readonly allowOpenQueue?: boolean;
}

const trialNumber = wholeNumber(0, 1e9);

/** Takes `3 5`, `3,5` and a repeated option alike. */
function trialNumbers(text: string, earlier: number[] = []): number[] {
  return [...earlier, ...text.split(',').map(trialNumber)];
}

async function retrain(experiment: string, options: Options): Promise<void> {
  const { retrainTrials } = await import('@ektlab/runner');
  const { trial: trials, inelasticTrial: inelasticTrials } = options;
  const request = { ...options, experiment, trials, inelasticTrials, onNotice: console.error };
  const folder = await interruptibly('Stopped. The same command resumes the training.', (signal) =>
    withWorkspace(options, (workspace) =>
      withProgress('retrain', (onProgress) =>
        retrainTrials(workspace, { ...request, signal, onProgress }),
      ),
    ),
  );
  if (options.json) return printJson({ ensemble: folder, members: trials.length });
  console.log(typedPath(folder));
  const lacks = trials.length === 1 ? 'one member gives no error bars' : 'has no calibrated bands';
  console.error(`It is not validated, and ${lacks}.\nUse it: ${modelExample(folder)}`);
}

export function retrainCommand(program: Command): void {
  program
    .command('retrain')
    .description('train chosen trials in full, as a folder that --model takes')
    .argument('<experiment>', 'its name in the workspace')
    .requiredOption('--trial <numbers...>', 'one member for each', trialNumbers)
    .requiredOption('--out <folder>', 'a new folder')
    .addOption(overwriteOption())
    .option(
      '--inelastic-trial <numbers...>',
      "a learned inelastic kernel's trials (default: the same numbers)",
      trialNumbers,
    )
    .option(
      '--epochs <n>',
      'how long to train (default: ensemble.epochs)',
      wholeNumber(1, 1_000_000),
    )
    .addOption(searchOption())
    .addOption(workersOption())
    .addOption(queueOption())
    .addOption(openQueueOption())
    .addOption(workspaceOption())
    .addOption(jsonOption())
    .addHelpText('after', '\nExample:\n  ektlab retrain smoke --trial 0 2 --out my-model')
    .action(retrain);
}
