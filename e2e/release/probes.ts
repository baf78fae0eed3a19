// Questions put to a built ektlab. `record.ts` stores a release's answers, and the tests ask again.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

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

export function importEntryPoint(root: string, name: string) {
  return import(pathToFileURL(join(root, `dist/node/lib/${name}.js`)).href);
}
