// Measurements that need a process of their own. Each prints one JSON value.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { peerPython } from '../python.js';

/** Runs a script of this folder, in Node or in the peers' Python, with these further variables. */
export function measureApart<T = number>(
  script: string,
  args: readonly unknown[],
  variables: NodeJS.ProcessEnv = {},
): T {
  const [program, ...flags] = script.endsWith('.py')
    ? [peerPython('bench')]
    : [process.execPath, ...process.execArgv];
  const words = args.map((each) => (typeof each === 'string' ? each : JSON.stringify(each)));
  const path = fileURLToPath(new URL(script, import.meta.url));
  const env = { ...process.env, ...variables };
  return JSON.parse(execFileSync(program, [...flags, path, ...words], { encoding: 'utf8', env }));
}
