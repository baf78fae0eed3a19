// Questions put to a built ektlab. `record.ts` stores a release's answers, and the tests ask again.
import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { askDashboard } from '../testing/dashboard.js';

export const EXPERIMENTS = ['refined', 'paper', 'pairs', 'anisotropic'];

const STATE = ['--f', '1.1/(exp(p)-1)'];

function commandLine(root: string): string {
  return join(root, 'dist/node/lib/ektlab.js');
}

/** What a command prints. A failed verdict exits 1, so only the lack of output is an error. */
export function printed(root: string, cwd: string, args: readonly string[]): string {
  const { stdout, stderr } = spawnSync(process.execPath, [commandLine(root), ...args], {
    cwd,
    encoding: 'utf8',
  });
  if (!stdout) throw new Error(`ektlab ${args.join(' ')} printed nothing:\n${stderr}`);
  return stdout;
}

/** Each command's arguments, flags, choices and defaults, as phrases such as `run --set VALUE`. */
export function probeCommands(root: string): string[] {
  const help = (...command: string[]): string => printed(root, root, [...command, '--help']);
  const overview = help();
  const names = [...overview.split('Commands:')[1].matchAll(/^ {2}(?!help)([a-z]+)/gm)];
  return [
    ...flagsIn('ektlab', overview),
    ...names.flatMap(([, name]) => {
      const text = help(name);
      const required = text.split('\n')[0].match(/<.+?>/g) ?? [];
      return [`${name} needs ${required.length} arguments`, ...flagsIn(name, text)];
    }),
  ];
}

function flagsIn(command: string, help: string): string[] {
  const lines = help.replace(/\n {4,}/g, ' ');
  const flags = lines.matchAll(/^ {2}(?:(-\w), )?(--[\w-]+)( <.+?>)?(.*)/gm);
  return [...flags].flatMap(([, short, long, value, description]) => {
    const choices = /choices: ((?:"[^"]+"(?:, )?)+)/.exec(description)?.[1].match(/"[^"]+"/g);
    const fallback = /default: "[^"]+"/.exec(description) ?? [];
    const forms = [value ? `${long} VALUE` : long, ...(short ? [short] : [])];
    const details = [...(choices ?? []), ...fallback].map((detail) => `${long} ${detail}`);
    return [...forms, ...details].map((phrase) => `${command} ${phrase}`);
  });
}

/** What the commands print about the workspace in `folder`, by their words. */
export function probeResults(root: string, folder: string): Record<string, unknown> {
  const model = (name: string): string[] => ['--model', `workspace/experiments/${name}/ensemble`];
  const commands = [
    ['list', '--workspace', 'workspace'],
    ['trials', 'refined', '--workspace', 'workspace'],
    ...['refined', 'paper', 'anisotropic'].map((name) => ['kernel', ...STATE, ...model(name)]),
    ['evolve', ...STATE, '--times', '0,0.1', '--moments', '200', ...model('refined')],
  ];
  return Object.fromEntries(
    commands.map((args) => [
      args.join(' '),
      JSON.parse(printed(root, folder, [...args, '--json'])),
    ]),
  );
}

const PAGES = ['', 'dashboard.js', 'dashboard.css'];
const RESOURCES = [
  'overview',
  'studies/1/trials',
  'studies/1/importance',
  'studies/1/curves',
  'trials/1',
  'trials/1?from=1&to=2',
  'trials/9999',
  'trials/first',
  'experiments/1/samples/0',
  'experiments/1/validation',
];
const SIMULATION = { formula: STATE[1], ensemble: 1, end: 0.1, expansion: false };

/** The dashboard's answers about the workspace in `folder`, by route. */
export async function probeRoutes(root: string, folder: string): Promise<Record<string, unknown>> {
  const args = [commandLine(root), 'dashboard', '--port', '0', '--workspace', 'workspace'];
  const server = spawn(process.execPath, args, { cwd: folder });
  const closed = once(server, 'close');
  try {
    const address = String(await once(server.stdout, 'data')).trim();
    const answers: Record<string, unknown> = {};
    for (const page of PAGES) {
      const { status, headers } = await askDashboard(address, page);
      answers[`GET /${page}`] = { status, type: headers.get('content-type')?.split(';')[0] };
    }
    for (const resource of RESOURCES) {
      const response = await askDashboard(address, `api/${resource}`);
      answers[`GET /api/${resource}`] = { status: response.status, body: await response.json() };
    }
    const response = await askDashboard(address, 'api/simulations', {
      method: 'POST',
      headers: { 'content-type': 'application/json' },
      body: JSON.stringify(SIMULATION),
    });
    const lastEvent = JSON.parse((await response.text()).trim().split('\n').at(-1) ?? '');
    return { ...answers, 'POST /api/simulations': { status: response.status, lastEvent } };
  } finally {
    server.kill();
    await closed;
  }
}

export function importEntryPoint(root: string, name: string) {
  return import(pathToFileURL(join(root, `dist/node/lib/${name}.js`)).href);
}

/** The first draws of the random streams, and the first trials of each sampler. */
export async function probeStreams(root: string): Promise<Record<string, unknown>> {
  const { createRandom, deriveSeed } = await importEntryPoint(root, 'grids');
  const tuning = await importEntryPoint(root, 'tuning');
  const streams: Record<string, unknown> = {};
  for (const keys of [[0], [7, 'shard', 3], ['λ', -1.5]]) {
    const random = createRandom(...keys);
    const draw = (): number[] => [random.uniform(), random.integer(-5, 1000), random.normal()];
    streams[keys.join()] = { seed: deriveSeed(...keys), draws: [draw(), draw(), draw()] };
  }
  for (const name of ['random', 'quasiRandom', 'tpe', 'grid']) {
    const study = tuning.createStudy({ sampler: tuning[name](name === 'grid' ? {} : { seed: 3 }) });
    // The TPE's model takes over at the eleventh.
    for (let count = 0; count < 16; count++) {
      const trial = study.ask();
      const rate = trial.float('rate', 1e-3, 1, { log: true });
      const width = trial.int('width', 1, 64);
      study.tell(trial, rate + width / 64 + trial.categorical('offset', [0, 0.5, 1]));
    }
    streams[name] = study.trials.map(({ params }: { params: object }) => params);
  }
  return streams;
}
