// Installs and builds whatever is missing or out of date, and prints to stderr alone.
// Nx decides what to build. It takes over a second to start, so it is asked only if a source was
// touched since it last answered.
// This runs before anything is installed, so it imports nothing but Node.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const ROOT = fileURLToPath(new URL('../../', import.meta.url));
const INSTALLED = join(ROOT, 'node_modules/.ektlab-installed');
const BUILT = join(ROOT, 'dist/.built');
/** The compilers are WebAssembly, for which Node otherwise reserves more than a `ulimit -v` allows. */
const NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} --disable-wasm-trap-handler`;

function run(script, args) {
  const { status } = spawnSync(process.execPath, [script, ...args], {
    cwd: ROOT,
    stdio: ['ignore', 2, 2],
    env: { ...process.env, NX_ISOLATE_PLUGINS: 'false', NODE_OPTIONS },
  });
  if (status !== 0) process.exit(status ?? 1);
}

function* sourceFiles(folder) {
  for (const entry of readdirSync(join(ROOT, folder), { withFileTypes: true })) {
    if (['node_modules', 'python'].includes(entry.name) || entry.name.endsWith('.test.ts'))
      continue;
    if (entry.isDirectory()) yield* sourceFiles(join(folder, entry.name));
    else yield join(folder, entry.name);
  }
}

function digest(text) {
  return createHash('sha256').update(text).digest('hex');
}

function sourceStamp() {
  const files = [
    ...['package.json', 'package-lock.json', 'nx.json', 'tsconfig.json'],
    ...['apps', 'libs', 'tools/build'].flatMap((x) => [...sourceFiles(x)]),
  ];
  const times = files.map((file) => `${file} ${statSync(join(ROOT, file)).mtimeMs}`);
  return digest([process.version, ...times].join('\n'));
}

function isStamped(file, stamp) {
  return existsSync(file) && readFileSync(file, 'utf8') === stamp;
}

function writeStamp(file, stamp) {
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(file, stamp);
}

const lock = digest(readFileSync(join(ROOT, 'package-lock.json')));
// npm runs `prepare` at the end of an install, but also before `npm pack`, which installs nothing.
const preparing = process.env.npm_lifecycle_event === 'prepare';
const hasInstalled = preparing && process.env.npm_command !== 'pack';
if (hasInstalled && existsSync(join(ROOT, 'node_modules/nx'))) writeStamp(INSTALLED, lock);
const isBare = !isStamped(INSTALLED, lock);
if (isBare) {
  console.error('Installing dependencies…');
  // Flags of the npm that started this script reach the inner one, so these undo them.
  const local = ['--global=false', `--prefix=${ROOT}`, '--dry-run=false', '--include=dev'];
  // No dependency needs its script, and an npm that does not know `allowScripts` would run node-gyp.
  run(process.env.npm_execpath, ['ci', ...local, '--ignore-scripts', '--no-audit', '--no-fund']);
  writeStamp(INSTALLED, lock);
}

// The Python package is built with a Node of its own, and takes no SQLite that is compiled for one.
const needsSqlite = !process.argv.includes('--no-sqlite');
const sources = sourceStamp();
if (preparing || isBare || !isStamped(BUILT, sources)) {
  if (needsSqlite) run(join(ROOT, 'libs/tracking/sqlite/install.js'), []);
  console.error('Building…');
  const nx = join(ROOT, 'node_modules/nx');
  const { bin } = JSON.parse(readFileSync(join(nx, 'package.json'), 'utf8'));
  // Only a package needs its declarations, which take longer than all the rest.
  const targets = preparing ? 'build,declarations' : 'build';
  run(join(nx, bin.nx), ['run-many', `--targets=${targets}`, '--outputStyle=static']);
  writeStamp(BUILT, needsSqlite ? sources : '');
}
