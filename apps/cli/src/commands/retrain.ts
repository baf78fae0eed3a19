import type { Workspace } from '@ektlab/workspace';
import { interruptibly } from '../interruption.js';
import { modelExample, typedPath } from '../invocation.js';
import {
  executorOptions,
  overwriteOption,
  searchOption,
  wholeNumber,
  type ExecutorOptions,
} from '../options.js';
import { printJson } from '../print.js';
import { printNotice, withProgress } from '../progress.js';
import { Subcommand, type WorkspaceOptions } from '../subcommand.js';

interface Options extends WorkspaceOptions, ExecutorOptions {
  readonly trial: number[];
  readonly inelasticTrial?: number[];
  readonly out: string;
  readonly overwrite?: boolean;
  readonly search?: number;
  readonly epochs?: number;
}

const trialNumber = wholeNumber(0, 1e9);

/** Takes `3 5`, `3,5` and a repeated option alike. */
function trialNumbers(text: string, earlier: number[] = []): number[] {
  return [...earlier, ...text.split(',').map(trialNumber)];
}

async function retrain(workspace: Workspace, experiment: string, options: Options): Promise<void> {
  const { retrainTrials } = await import('@ektlab/runner');
  const { trial: trials, inelasticTrial: inelasticTrials } = options;
  const request = { ...options, experiment, trials, inelasticTrials, onNotice: printNotice };
  const folder = await interruptibly('Stopped. The same command resumes the training.', (signal) =>
    withProgress('retrain', (onProgress) =>
      retrainTrials(workspace, { ...request, signal, onProgress }),
    ),
  );
  if (options.json) return printJson({ ensemble: folder, members: trials.length });
  console.log(typedPath(folder));
  const lacks = trials.length === 1 ? 'one member gives no error bars' : 'has no calibrated bands';
  console.error(`It is not validated, and ${lacks}.\nUse it: ${modelExample(folder)}`);
}

export const retrainCommand = new Subcommand('retrain')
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
  .option('--epochs <n>', 'how long to train (default: ensemble.epochs)', wholeNumber(1, 1_000_000))
  .addOptions(searchOption(), ...executorOptions())
  .addHelpText('after', '\nExample:\n  ektlab retrain smoke --trial 0 2 --out my-model')
  .actOnWorkspace(retrain);
