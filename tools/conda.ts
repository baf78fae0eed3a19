import { execFileSync } from 'node:child_process';
import { existsSync, rmSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const PEERS = fileURLToPath(new URL('../.peers', import.meta.url));

/** The folder of an environment with this package of conda-forge, made in `.peers` on first use. */
export function condaEnvironment(specification: string): string {
  const folder = join(PEERS, specification.replace(/\W+/g, '-').replace(/-$/, ''));
  if (existsSync(folder)) return folder;
  // Two tests may ask at once, and an environment cannot be moved. So the first to finish links its own.
  const own = `${folder}.${process.pid}`;
  const options = ['--yes', '--quiet', '--override-channels', '--channel=conda-forge'];
  execFileSync('micromamba', ['create', ...options, `--prefix=${own}`, specification], {
    stdio: ['ignore', 2, 2],
  });
  if (existsSync(folder)) rmSync(own, { recursive: true });
  else symlinkSync(basename(own), folder);
  return folder;
}

/** The executable of a version of Node, such as 24 or '20.19': this very one, or conda-forge's. */
export function peerNode(version: number | string): string {
  if (process.versions.node.startsWith(`${version}.`)) return process.execPath;
  return join(condaEnvironment(`nodejs=${version}`), 'bin/node');
}
