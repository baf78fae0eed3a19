import { InputError, rounded } from '@ektlab/base';
import type { Standing, StudySummary, Workspace } from '@ektlab/workspace';
import { Option } from 'commander';
import { searchOption, wholeNumber } from '../options.js';
import { printJson, printLines, printTable, type Cell } from '../print.js';
import { sorted, sortOptions, type SortKeys, type SortOptions } from '../sorting.js';
import { Subcommand, type WorkspaceOptions } from '../subcommand.js';

interface Options extends WorkspaceOptions, SortOptions {
  readonly search?: number;
  readonly log?: number;
}

const HELP = `
In JSON, the state \`pruned\` means stopped early. An \`interrupted\` trial starts again with the next run.

Examples:
  ektlab trials smoke --sort value
  ektlab trials smoke --log 3`;

/** A list such as `hidden` shows as 384/128/192, in place of its separate params. */
function describeParams({ params, configuration }: Standing['trial']): string {
  const names = new Set(Object.keys(params).map((param) => param.split('.')[0]));
  const words = [...names].map((name) => {
    const value = configuration[name] ?? params[name];
    const short = typeof value === 'number' && !Number.isInteger(value) ? rounded(value, 3) : value;
    return `${name}=${[short].flat().join('/')}`;
  });
  return words.join(' ');
}

/** Any setting, figure or metric that a trial has. An objective puts the best first. */
function sortKeys(
  { objectives }: StudySummary,
  standings: readonly Standing[],
): SortKeys<Standing> {
  const fieldsOf = ({ trial }: Standing): Record<string, unknown> => ({
    ...trial.configuration,
    ...trial.params,
    ...trial,
  });
  const names = standings.flatMap((standing) =>
    Object.entries(fieldsOf(standing)).flatMap(([name, value]) =>
      typeof value === 'object' ? [] : name,
    ),
  );
  return new Map<string, (standing: Standing) => unknown>([
    ...[...new Set(names)].map((name) => [name, (each: Standing) => fieldsOf(each)[name]] as const),
    ...objectives.map((name, at) => [name, ({ trial }: Standing) => trial.values?.[at]] as const),
    ['value', ({ cost }) => cost],
    [objectives[0], ({ cost }) => cost],
  ]);
}

/** Any other metric gets a column when the trials are sorted by it. */
const ALWAYS_SHOWN = ['number', 'state', 'epochs', 'error'];

function printStudy({ objectives }: StudySummary, standings: readonly Standing[], sort = ''): void {
  const objectiveCell = (value: number | undefined, name: string): Cell =>
    name === 'weights' ? value : value?.toExponential(3);
  const metrics = [...new Set(['weights', sort])].filter(
    (name) =>
      ![...ALWAYS_SHOWN, ...objectives].includes(name) &&
      standings.some(({ trial }) => Object(trial)[name] !== undefined),
  );
  printTable(
    ['', 'number', 'state', ...objectives, 'epochs', ...metrics, 'parameters', ''],
    standings.map(({ trial, isBest, isOnFront }) => [
      isBest ? 'best' : isOnFront ? 'front' : '',
      trial.number,
      trial.state === 'pruned' ? 'stopped early' : trial.state,
      ...objectives.map((name, at) => objectiveCell(trial.values?.[at], name)),
      trial.epochs,
      ...metrics.map((name) => String(Object(trial)[name] ?? '')),
      describeParams(trial),
      trial.error?.split('\n')[0],
    ]),
  );
}

/** The table has room for an error's first line. Trials with the same error share its rest. */
function printLongErrors(standings: readonly Standing[]): void {
  const numbers = new Map<string, number[]>();
  for (const { error, number } of standings.map(({ trial }) => trial)) {
    if (error?.includes('\n')) numbers.set(error, [...(numbers.get(error) ?? []), number]);
  }
  for (const [error, failed] of numbers) {
    printLines(`\nTrial${failed.length > 1 ? 's' : ''} ${failed.join(', ')} failed. ${error}`);
  }
}

function printHeading(studies: readonly StudySummary[], study: StudySummary): void {
  if (studies.length > 1)
    console.log(`${study === studies[0] ? '' : '\n'}The ${study.name} kernel`);
}

function printLogs(
  { store }: Workspace,
  studies: readonly StudySummary[],
  { log: number, json }: Options,
): void {
  const logs = studies.flatMap((study) =>
    store
      .trials(study.id)
      .filter((trial) => trial.number === number)
      .map(({ id }) => ({ study, log: store.log(id) })),
  );
  if (logs.length === 0) {
    throw new InputError(`--log ${number} is no trial of this search. Leave it out to list them.`);
  }
  if (json) return printJson(logs.map(({ study, log }) => ({ kernel: study.name, number, log })));
  for (const { study, log } of logs) {
    printHeading(studies, study);
    if (log) printLines(log);
    else console.error(`Trial ${number} has no log.`);
  }
}

async function trials(workspace: Workspace, name: string, options: Options): Promise<void> {
  const { searchNumbered, standingsOf } = await import('@ektlab/workspace');
  const studies = searchNumbered(workspace, name, options.search);
  if (options.log !== undefined) return printLogs(workspace, studies, options);
  const tables = studies.map((study) => {
    const standings = standingsOf(workspace, study);
    return sorted(standings, sortKeys(study, standings), options);
  });
  if (options.json) {
    return printJson(
      tables.flat().map(({ trial, isBest, isOnFront }) => ({ ...trial, isBest, isOnFront })),
    );
  }
  if (studies.length === 0) console.error(`"${name}" has no trials yet.`);
  for (const [at, study] of studies.entries()) {
    printHeading(studies, study);
    printStudy(study, tables[at], options.sort);
    printLongErrors(tables[at]);
  }
}

export const trialsCommand = new Subcommand('trials')
  .description("list the trials of an experiment's search")
  .argument('<experiment>', 'its name in the workspace')
  .addOptions(...sortOptions('value, which puts the best first, or by any figure or parameter'))

  .addOption(searchOption())
  .addOption(
    new Option('--log <number>', "print this trial's log")
      .argParser(wholeNumber(0, 1e9))
      .conflicts(['sort', 'reverse']),
  )
  .addHelpText('after', HELP)
  .actOnWorkspace(trials);
