import { InputError, namesOneOf } from '@ektlab/base';
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import type { Workspace } from '@ektlab/workspace';
import { Option } from 'commander';
import { overwriteOption, searchOption } from '../options.js';
import { printJson } from '../print.js';
import { flavoursOption, lambdaOption } from '../state-options.js';
import { Subcommand, type WorkspaceOptions } from '../subcommand.js';

const FORMATS = ['optuna', 'onnx', 'csv', 'html'] as const;

interface Options extends WorkspaceOptions {
  readonly format: (typeof FORMATS)[number];
  readonly out: string;
  readonly overwrite?: boolean;
  readonly search?: number;
  readonly lambda?: number;
  readonly nf?: number;
}

/** Why `--out` cannot take this format, if it cannot. */
function faultOfOut({ format, out }: Options, workspace: Workspace): string | undefined {
  if (out === '') return 'is empty. Give a path.';
  const path = resolve(out);
  let nearest = path;
  while (!existsSync(nearest)) nearest = dirname(nearest);
  const isFolder = statSync(nearest).isDirectory();
  if (nearest !== path && !isFolder) return `lies under the file ${nearest}. Choose another path.`;
  if (format === 'onnx')
    return isFolder ? undefined : 'is a file, and ONNX models go into a folder. Name a folder.';
  if ((nearest === path && isFolder) || !out.endsWith(basename(out)))
    return 'is a folder. Name a file.';
  const isStore = namesOneOf(['', '-wal', '-shm'].map((ending) => workspace.store.path + ending));
  return isStore(path) ? "is the workspace's store. Name another file." : undefined;
}

async function write(
  workspace: Workspace,
  name: string,
  { format, out, overwrite = false, search, lambda, nf }: Options,
): Promise<string[]> {
  const { exportEnsemble, exportTrials, makeOutputFolder, searchNumbered, withOutputFile } =
    await import('@ektlab/workspace');
  if (search !== undefined && (format === 'onnx' || format === 'html')) {
    throw new InputError(
      `--search has no meaning for --format ${format}. Use it with optuna or csv.`,
    );
  }
  if (format === 'onnx') return exportEnsemble(workspace, name, out, { overwrite, lambda, nf });
  if (lambda !== undefined || nf !== undefined) {
    const flag = lambda === undefined ? '--nf' : '--lambda';
    throw new InputError(`${flag} has no meaning for --format ${format}. Use it with onnx.`);
  }
  // A wrong name is refused before any folder is made.
  workspace.experiment(name);
  makeOutputFolder(dirname(out));
  await withOutputFile(out, { overwrite }, async () =>
    format === 'html'
      ? (await import('@ektlab/dashboard')).writeHtmlReport(workspace, name, out)
      : exportTrials(workspace, name, format, out, searchNumbered(workspace, name, search)),
  );
  return [out];
}

export const exportCommand = new Subcommand('export')
  .description("write an experiment's search, ensemble or report for other programs")
  .argument(
    '<experiment>',
    "its name; for onnx also a pretrained ensemble, such as closure, or an ensemble's folder",
  )
  .addOption(
    new Option('--format <format>', 'what to write').choices(FORMATS).makeOptionMandatory(),
  )
  .requiredOption('--out <path>', 'a file; for onnx, a folder')
  .addOptions(overwriteOption(), searchOption())
  .addOptions(lambdaOption("the ensemble's; for onnx"), flavoursOption("the ensemble's; for onnx"))
  .addHelpText(
    'after',
    `
Formats:
  optuna  the search, as a journal for Optuna and optuna-dashboard
  onnx    the ensemble and each member, as ONNX models
  csv     the search's trials, one a row
  html    a report in one file, which needs no server

Example:
  ektlab export smoke --format csv --out trials.csv`,
  )
  .actOnWorkspace(async (workspace, name: string, options: Options) => {
    const fault = faultOfOut(options, workspace);
    if (fault) throw new InputError(`--out "${options.out}" ${fault}`);
    const files = await write(workspace, name, options);
    if (options.json) printJson({ files });
    else console.log(files.join('\n'));
  });
