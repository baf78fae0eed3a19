import { relative, resolve } from 'node:path';

/** A path as the user can type it from here. */
export function typedPath(path: string): string {
  const nearby = relative('.', path);
  const shortest = nearby.startsWith('..') ? resolve(path) : nearby || '.';
  return /^[\w./:\\-]+$/.test(shortest) ? shortest : `"${shortest}"`;
}

/** A name or an override as the user can type it. Neither holds a quote or a `$`. */
export function typedWord(word: string): string {
  return /^[\w.=+-]+$/.test(word) ? word : `"${word}"`;
}

/** How the user runs ektlab: in a clone, through npx, or as a global command. */
function typedProgram({ npm_package_name: name, npm_command: command } = process.env): string {
  if (name === 'ektlab') return 'npm run -s ektlab --';
  return command === 'exec' ? 'npx ektlab' : 'ektlab';
}

/** A command to suggest, in the form that the user runs ektlab in. */
export function suggestedCommand(args: string, workspace = 'ektlab-runs'): string {
  const elsewhere =
    resolve(workspace) === resolve('ektlab-runs') ? '' : ` --workspace ${typedPath(workspace)}`;
  return `${typedProgram()} ${args}${elsewhere}`;
}

/** A command that tries the ensemble in this folder, near equilibrium so as to be in its range. */
export function modelExample(folder: string): string {
  return suggestedCommand(`evolve --model ${typedPath(folder)} --f "1.1/(exp(p)-1)" --times 0,1,4`);
}
