import type { ComparedExperiment } from '@ektlab/workspace';
import { bestCell, fieldCell, figureCell } from '../experiment-cells.js';
import { printJson, printTable, type Cell } from '../print.js';
import { Subcommand, type WorkspaceOptions } from '../subcommand.js';

function checkCell({ checks }: ComparedExperiment, name: string): string {
  const check = checks.find((each) => each.name === name);
  if (!check) return '';
  return `${figureCell(check.value) || 'not measurable'}${check.passed === false ? ' FAIL' : ''}`;
}

function print(experiments: readonly ComparedExperiment[]): void {
  const row = (title: string, cell: (experiment: ComparedExperiment) => Cell): Cell[] => [
    title,
    ...experiments.map(cell),
  ];
  const fields = Object.keys(experiments[0].differences);
  const figures = new Set(experiments.flatMap(({ checks }) => checks.map(({ name }) => name)));
  printTable(
    ['', ...experiments.map(({ name }) => name)],
    [
      ...fields.map((field) => row(field, ({ differences }) => fieldCell(differences[field]))),
      [],
      row('state', ({ state }) => state),
      row('trials', ({ trials }) => trials),
      row('objective', ({ objective }) => objective),
      row('best', ({ bestLoss }) => bestCell(bestLoss)),
      ...[...figures].map((name) => row(name, (experiment) => checkCell(experiment, name))),
      row('verdict', ({ outcome }) => outcome),
    ],
  );
  if (fields.length === 0) console.error('No field differs.');
}

export const compareCommand = new Subcommand('compare')
  .description('show the fields in which experiments differ, and their results side by side')
  .argument('<experiments...>', 'their names in the workspace')
  .addHelpText('after', '\nExample:\n  ektlab compare smoke weak')
  .actOnWorkspace(async (workspace, names: string[], options: WorkspaceOptions) => {
    const { compareExperiments } = await import('@ektlab/workspace');
    const { fieldsInEffect } = await import('@ektlab/runner');
    const experiments = compareExperiments(workspace, names, fieldsInEffect);
    if (options.json) printJson(experiments);
    else print(experiments);
  });
