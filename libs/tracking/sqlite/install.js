// Installs better-sqlite3 12 if no driver works under this Node. It is not a dependency, because
// npm would then download or compile its binary under every Node.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync, writeFileSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { FALLBACK_FOLDER, findDriver, INSTALLER } from './load.js';

const MANIFEST = {
  private: true,
  dependencies: { 'better-sqlite3': '12.11.1' },
  // Its script fetches or compiles the binary, and npm 12 runs none that is not listed.
  allowScripts: { 'better-sqlite3': true },
};
/** The flags of an npm that started this script reach the inner one, so these undo them. */
const LOCAL = '--prefix=. --global=false --location=project --dry-run=false';

/**
 * The binary is made for the `node` that is first on the path, against the headers that came with
 * it. Else node-gyp would download them, or take those of another Node from the user's `nodedir`.
 */
function environmentOfThisNode() {
  const prefix = dirname(dirname(process.execPath));
  return {
    ...process.env,
    PATH: dirname(process.execPath) + delimiter + process.env.PATH,
    ...(existsSync(join(prefix, 'include/node/node.h')) && { npm_config_nodedir: prefix }),
  };
}

function install() {
  rmSync(FALLBACK_FOLDER, { recursive: true, force: true });
  mkdirSync(FALLBACK_FOLDER, { recursive: true });
  writeFileSync(join(FALLBACK_FOLDER, 'package.json'), JSON.stringify(MANIFEST));
  spawnSync(`npm install ${LOCAL} --no-audit --no-fund`, {
    cwd: FALLBACK_FOLDER,
    shell: true,
    stdio: ['ignore', 2, 2],
    env: environmentOfThisNode(),
  });
}

const { Driver, failures } = findDriver();
if (!Driver && process.argv[2] === '--check') {
  const [reason] = failures.at(-1).message.split('\nRequire stack');
  console.error(
    `SQLite could not be installed, as better-sqlite3 12 does not load: ${reason}\n` +
      'Use Node 22.14 or newer, with glibc 2.34 or newer on Linux. Or else let npm run install ' +
      'scripts, and install Python, make and a C++ compiler.',
  );
  process.exitCode = 1;
} else if (!Driver) {
  console.error(`Installing SQLite for Node ${process.version}. Compiling it takes some minutes…`);
  install();
  // This process may still hold another Node's binary under the same path, so a new one checks.
  const { status } = spawnSync(process.execPath, [INSTALLER, '--check'], { stdio: 'inherit' });
  process.exitCode = status ?? 1;
}
