import type { StageName } from '@ektlab/workspace';
import { Option } from 'commander';
import { interruptibly } from '../interruption.js';
import { typedPath } from '../invocation.js';
import {
  executorOptions,
  jsonOption,
  setOption,
  workspaceOption,
  type ExecutorOptions,
} from '../options.js';
import { printJson } from '../print.js';
import { clearProgress, printWarning } from '../progress.js';
import { showRunEvent } from '../run-progress.js';
import { Subcommand, withWorkspace, type WorkspaceOptions } from '../subcommand.js';
import { serveDashboard } from './dashboard.js';

interface Options extends WorkspaceOptions, ExecutorOptions {
  set?: string[];
  resume?: boolean;
  until?: StageName;
  serve?: boolean;
}

const STAGES: readonly StageName[] = ['generate', 'search', 'ensemble', 'refine', 'validate'];

async function run(source: string, options: Options): Promise<void> {
  const { chooseExperiment, runExperiment } = await import('@ektlab/runner');
  const experiment = await withWorkspace(options.workspace, (workspace) =>
    chooseExperiment(workspace, source, { ...options, onWarning: printWarning }),
  );
  console.error(`Running ${experiment.name} in ${typedPath(options.workspace)}`);
  const { workspace, until, workers, queue, allowOpenQueue } = options;
  const settings = { workspace, until, workers, queue, allowOpenQueue, onEvent: showRunEvent };
  const result = await interruptibly('Stopped. The same command resumes the run.', (signal) =>
    runExperiment(experiment, { ...settings, signal }).finally(clearProgress),
  );

  if (options.json) printJson({ name: experiment.name, ...result });
  else (await import('../run-result.js')).printResult(result, experiment, options.workspace);
  if (result.verdict?.outcome === 'failed') process.exitCode = 1;
  if (options.serve && process.stdout.isTTY) await serveDashboard({ workspace: options.workspace });
}

export const runCommand = new Subcommand('run')
  .description('run or resume an experiment: generate, search, ensemble, validate')
  .argument(
    '<experiment>',
    'a YAML file, a shipped one such as quickstart, or else one in the workspace',
  )
  .option('--resume', "always take the workspace's experiment, as it was last run")
  .addOption(setOption())
  .addOption(new Option('--until <stage>', 'stop after this stage').choices(STAGES))
  .addOptions(...executorOptions())
  .option('--serve', 'on a terminal, end by serving the dashboard')
  .addOptions(workspaceOption(), jsonOption())
  .addHelpText(
    'after',
    '\nIt exits 1 if the verdict fails.\n\nExamples:\n  ektlab run smoke --set search.trials=8\n  ektlab run smoke --resume --set ensemble.epochs=30',
  )
  .action(run);
