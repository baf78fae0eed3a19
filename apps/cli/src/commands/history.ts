import type { EnsembleVersion, ExperimentOverview, PastSearch } from '@ektlab/workspace';
import { bestCell, fieldCell, figureCell } from '../experiment-cells.js';
import { typedPath } from '../invocation.js';
import { printJson, printTable } from '../print.js';
import { Subcommand, type WorkspaceOptions } from '../subcommand.js';

type SearchRow = Omit<PastSearch, 'studies'> & Pick<ExperimentOverview, 'trials' | 'bestLoss'>;

const DIFFERENCES = 'made with, unlike now';

const HELP = `
Give an ensemble's folder to --model, and a search's number to --search of trials, export or retrain.

Example:
  ektlab history smoke`;

function differencesCell({ differences }: SearchRow | EnsembleVersion): string {
  return Object.entries(differences)
    .map(([field, value]) => `${field}: ${fieldCell(value)}`)
    .join(', ');
}

function dateCell({ createdAt }: SearchRow | EnsembleVersion): string {
  // Swedish dates are those of ISO 8601, here in local time.
  return new Date(createdAt).toLocaleString('sv', { dateStyle: 'short', timeStyle: 'short' });
}

function print(searches: readonly SearchRow[], ensembles: readonly EnsembleVersion[]): void {
  printTable(
    ['search', 'begun', 'state', 'trials', 'best', DIFFERENCES],
    searches.map((search) => [
      search.number,
      dateCell(search),
      search.current ? 'current' : 'set apart',
      search.trials,
      bestCell(search.bestLoss),
      differencesCell(search),
    ]),
  );
  if (ensembles.length === 0) return;
  console.log();
  printTable(
    ['ensemble', 'made', 'members', 'moment error', 'verdict', 'folder', DIFFERENCES],
    ensembles.map((version) => [
      version.number,
      dateCell(version),
      version.members,
      figureCell(version.verdict?.checks.find(({ name }) => name === 'momentError')?.value),
      version.verdict?.outcome,
      version.isMissing ? 'missing' : typedPath(version.folder),
      differencesCell(version),
    ]),
  );
}

export const historyCommand = new Subcommand('history')
  .description("list an experiment's searches and ensembles, the earlier ones too")
  .argument('<experiment>', 'its name in the workspace')
  .addHelpText('after', HELP)
  .actOnWorkspace(async (workspace, name: string, options: WorkspaceOptions) => {
    const { ensembleVersions, searchesOf } = await import('@ektlab/workspace');
    const { fieldsInEffect } = await import('@ektlab/runner');
    const experiment = workspace.experiment(name);
    const searches = searchesOf(workspace, experiment, fieldsInEffect).map(
      ({ studies, ...search }) => ({
        ...search,
        trials: studies.reduce((sum, { finished }) => sum + finished, 0),
        bestLoss: Object.fromEntries(studies.map(({ name, bestLoss }) => [name, bestLoss])),
      }),
    );
    const ensembles = ensembleVersions(workspace, experiment, fieldsInEffect);
    if (options.json) printJson({ searches, ensembles });
    else print(searches, ensembles);
  });
