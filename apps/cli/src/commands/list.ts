import type { ExperimentOverview, Workspace } from '@ektlab/workspace';
import { bestCell, figureCell } from '../experiment-cells.js';
import { suggestedCommand, typedPath, typedWord } from '../invocation.js';
import { printJson, printTable, type Cell } from '../print.js';
import { sorted, sortOptions, type SortKeys, type SortOptions } from '../sorting.js';
import { Subcommand, type WorkspaceOptions } from '../subcommand.js';

type Row = ExperimentOverview;

const NOTE_WIDTH = 40;

const COLUMNS: Record<string, (row: Row) => Cell> = {
  experiment: ({ name }) => name,
  state: ({ state }) => state,
  'next stage': ({ stage }) => stage,
  λ: ({ lambda }) => lambda,
  N_f: ({ nf }) => nf || null,
  grid: ({ grid }) => grid,
  family: ({ family }) => family,
  trials: ({ trials }) => trials,
  objective: ({ objective }) => objective,
  best: ({ bestLoss }) => bestCell(bestLoss),
  'moment error': ({ figures }) => figureCell(figures.momentError),
  'pressure error': ({ figures }) => figureCell(figures.pressureError),
  'speed-up': ({ figures }) => figureCell(figures.speedUp),
  verdict: ({ outcome }) => outcome,
  note: ({ note }) => (note.length > NOTE_WIDTH ? `${note.slice(0, NOTE_WIDTH - 1)}…` : note),
};

const SORT_KEYS: Record<string, (row: Row) => unknown> = {
  name: ({ name }) => name,
  state: ({ state }) => state,
  lambda: ({ lambda }) => lambda,
  nf: ({ nf }) => nf,
  grid: ({ nodes }) => nodes,
  family: ({ family }) => family,
  trials: ({ trials }) => trials,
  best: ({ bestLoss }) => Object.values(bestLoss)[0],
  verdict: ({ outcome }) => outcome,
};

function sortKeys(figures: readonly string[]): SortKeys<Row> {
  return new Map([
    ...Object.entries(SORT_KEYS),
    ...figures.map((name) => [name, (row: Row) => row.figures[name]] as const),
  ]);
}

async function list(workspace: Workspace, options: WorkspaceOptions & SortOptions): Promise<void> {
  const { overviewOf } = await import('@ektlab/workspace');
  const all = workspace.experiments().map(overviewOf);
  const measured = all.flatMap(({ figures }) => Object.keys(figures));
  const rows = sorted(
    all,
    sortKeys(['momentError', 'pressureError', 'speedUp', ...measured]),
    options,
  );

  if (options.json) return printJson(rows);
  if (!rows.length) {
    const remedy = suggestedCommand('run smoke', options.workspace);
    return console.error(
      `${typedPath(options.workspace)} has no experiments. Start one: ${remedy}`,
    );
  }
  const filled = Object.entries(COLUMNS).filter(([, cell]) =>
    rows.some((row) => (cell(row) ?? '') !== ''),
  );
  printTable(
    filled.map(([title]) => title),
    rows.map((row) => filled.map(([, cell]) => cell(row))),
  );
  const outdated = rows.find(({ outcome }) => outcome === 'outdated');
  if (outdated) {
    const remedy = suggestedCommand(`run ${typedWord(outdated.name)} --resume`, options.workspace);
    console.error(`\nAn outdated verdict is made again, without training, as by: ${remedy}`);
  }
}

export const listCommand = new Subcommand('list')
  .description("list a workspace's experiments")
  .addOptions(
    ...sortOptions(
      `${Object.keys(SORT_KEYS).join(', ')}, or a figure such as momentError or speedUp`,
    ),
  )
  .addHelpText('after', '\nExample:\n  ektlab list --sort momentError')
  .actOnWorkspace(list);
