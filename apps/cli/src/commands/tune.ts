import { interruptibly } from '../interruption.js';
import { suggestedCommand, typedPath } from '../invocation.js';
import {
  executorOptions,
  jsonOption,
  setOption,
  wholeNumber,
  workspaceOption,
  type ExecutorOptions,
} from '../options.js';
import { printJson } from '../print.js';
import { clearProgress, printWarning } from '../progress.js';
import { showRunEvent } from '../run-progress.js';
import { Subcommand, type WorkspaceOptions } from '../subcommand.js';

interface Options extends WorkspaceOptions, ExecutorOptions {
  set?: string[];
  keepTrials?: boolean | number;
}

const HELP = `
The file:
  command: [python, train.py]   # run without a shell, in the file's folder
  direction: minimize
  search:
    trials: 50
    trialSeconds: 600
    space:
      rate: { float: [1e-4, 1e-1], log: true }

The program finds its parameters as JSON in EKTLAB_PARAMS, and reports by printing
lines such as {"step": 3, "value": 0.25}. The last is its result; all else is its log.

Example:
  ektlab tune my-net.yaml --workers 2`;

async function tune(source: string, { set, json, ...options }: Options): Promise<void> {
  const { loadTuning, runTuning } = await import('@ektlab/runner');
  const tuning = loadTuning(source, set, printWarning);
  console.error(`Tuning ${tuning.name} in ${typedPath(options.workspace)}`);
  const result = await interruptibly('Stopped. The same command resumes the search.', (signal) =>
    runTuning(tuning, { ...options, signal, onEvent: showRunEvent }).finally(clearProgress),
  );

  if (json) return printJson({ name: tuning.name, ...result });
  const { best, trials } = result;
  console.log(
    `Trials: ${trials.complete} complete, ${trials.pruned} stopped early, ${trials.failed} failed`,
  );
  if (best) {
    console.log(`Best: ${best.value} in trial ${best.number}, with ${JSON.stringify(best.params)}`);
  }
  console.error(`See the results:  ${suggestedCommand('dashboard', options.workspace)}`);
}

export const tuneCommand = new Subcommand('tune')
  .description('search the parameters of your own program, in any language')
  .argument('<file>', 'a YAML file with the command and the search')
  .addOption(setOption())
  .option(
    '--keep-trials [study]',
    'go on with the earlier trials, though the program was edited or lies elsewhere',
    wholeNumber(1, 1e9),
  )
  .addOptions(...executorOptions(), workspaceOption(), jsonOption())
  .addHelpText('after', HELP)
  .action(tune);
