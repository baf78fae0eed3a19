import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
  cpSync,
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  rmSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { peerNode } from '@ektlab/tools';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { askDashboard } from '../testing/dashboard.js';
import { ROOT, scratchFolder } from '../testing/ektlab.js';
import { set, TINY } from '../testing/runs.js';

const scratch = scratchFolder();
afterAll(scratch.remove);

const PREBUILDS = scratch.path;
const INSTALL_MS = 900_000;
const SQUEEZED = ['--f', 'exp(-(px^2+py^2+3*pz^2)/9)/p', '--times', '0,0.1', '--json'];

/** A user's environment has none of the variables that `npm run` sets. */
const env = {
  ...Object.fromEntries(
    Object.entries(process.env).filter(
      ([name]) => !/^npm_(package|lifecycle|command|config_(local_)?prefix)/.test(name),
    ),
  ),
  ONNXRUNTIME_NODE_INSTALL: 'skip',
  npm_config_better_sqlite3_local_prebuilds: PREBUILDS,
  npm_config_prefer_offline: 'true',
  npm_config_audit: 'false',
  // SQLite compiles several times as fast.
  CFLAGS: '-O0',
  CXXFLAGS: '-O0',
};
const run = promisify(execFile);

type Machine = { node: number | string; npm: number; hasCompiler?: boolean };
const OLDEST: Machine = { node: '20.19', npm: 10, hasCompiler: true };
const NEWEST: Machine = { node: 26, npm: 12 };

/** The environment of a machine that has this Node and npm, git and a shell, and maybe no more. */
function environmentOf({ node, npm, hasCompiler }: Machine) {
  const folder = join(scratch.path, `node ${node}, npm ${npm}`);
  const bin = join(folder, 'node_modules/.bin');
  if (!existsSync(folder)) {
    execFileSync('npm', ['install', '--silent', '--prefix', folder, `npm@${npm}`], { env });
    symlinkSync(peerNode(node), join(bin, 'node'));
    // git's own scripts need the last three.
    for (const name of ['sh', 'git', 'basename', 'sed', 'uname']) {
      const path = execFileSync('sh', ['-c', `command -v ${name}`], { encoding: 'utf8' });
      symlinkSync(path.trim(), join(bin, name));
    }
  }
  return { ...env, PATH: hasCompiler ? `${bin}:${env.PATH}` : bin };
}

function on(machine: Machine, cwd: string, command: string, ...args: string[]) {
  return run(command, args, { cwd, env: environmentOf(machine) });
}

/**
 * On Node 20, where better-sqlite3 12 cannot download its binary, it compiles for minutes, and a git
 * install does so twice. Its installer looks in PREBUILDS first, so the checkout's binary goes there.
 */
beforeAll(() => {
  const cwd = join(ROOT, 'node_modules/.sqlite-12/node_modules/better-sqlite3');
  if (!existsSync(cwd)) return;
  const { version } = JSON.parse(readFileSync(join(cwd, 'package.json'), 'utf8'));
  const { platform, arch, versions } = process;
  const name = `better-sqlite3-v${version}-node-v${versions.modules}-${platform}-${arch}.tar.gz`;
  execFileSync('tar', ['-czf', join(PREBUILDS, name), 'build/Release/better_sqlite3.node'], {
    cwd,
  });
});

async function install(machine: Machine, project: string, ...args: string[]) {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  await on(machine, project, 'npm', 'install', ...args);
}

async function freshClone(name: string) {
  const clone = join(scratch.path, name);
  await run('git', ['clone', '--quiet', ROOT, clone]);
  return clone;
}

/** Packs a fresh clone, on the oldest Node. */
async function pack() {
  const clone = await freshClone('packed');
  const { stdout } = await on(OLDEST, clone, 'npm', 'pack', '--json');
  return join(clone, JSON.parse(stdout)[0].filename);
}

let packing;
const tarball = () => (packing ??= pack());

describe.each([
  ['a tarball', OLDEST, async () => [await tarball()]],
  ['a git URL', NEWEST, () => ['--allow-git=root', `git+${pathToFileURL(ROOT)}`]],
])('installed from %s, on %o', (source, machine, specifier) => {
  const project = join(scratch.path, `from ${source}`);
  const node = (...args) => on(machine, project, 'node', ...args);
  const ektlab = (...args) => on(machine, project, 'npx', '--no', '--', 'ektlab', ...args);
  beforeAll(async () => install(machine, project, ...(await specifier())), INSTALL_MS);

  test('an experiment runs, and the dashboard serves it', async () => {
    expect((await ektlab('run', 'smoke', ...set(TINY))).stdout).toContain('Verdict: passed');
    const server = spawn(
      peerNode(machine.node),
      ['node_modules/ektlab/dist/node/lib/ektlab.js', 'dashboard', '--port', '0'],
      { cwd: project },
    );
    try {
      const url = String(await once(server.stdout, 'data')).trim();
      const page = await (await askDashboard(url, '')).text();
      const script = await askDashboard(url, /src="([^"]+\.js)"/.exec(page)[1]);
      expect(script.status).toBe(200);
      expect(await (await askDashboard(url, 'api/overview')).text()).toContain('"smoke"');
    } finally {
      server.kill();
    }
  });

  test("the manual's programs pass strict type checks, and a wrong type does not", async () => {
    const pages = readdirSync(join(ROOT, 'docs')).filter((name) => name.endsWith('.md'));
    const programs = pages.flatMap((page) =>
      [...readFileSync(join(ROOT, 'docs', page), 'utf8').matchAll(/```ts\n(import .*?)```/gs)].map(
        (match) => match[1],
      ),
    );
    expect(programs.join()).toContain("'ektlab/tuning'");
    programs.push(
      "import { tpe } from 'ektlab/tuning';\n// @ts-expect-error\ntpe({ seed: 'one' });",
    );
    const files = programs.map((text, index) => {
      // A worker script is started by the program after it, under this name.
      const file = text.includes('serveJobs') ? 'square.ts' : `program-${index}.ts`;
      writeFileSync(join(project, file), text);
      return file;
    });
    const tsc = join(ROOT, 'node_modules/typescript/bin/tsc');
    const options = [
      '--strict',
      '--module',
      'nodenext',
      '--target',
      'es2023',
      '--types',
      'node',
      '--skipLibCheck',
    ];
    expect(await node(tsc, ...options, ...files).catch((error) => error)).toMatchObject({
      stdout: '',
    });
    if (source !== 'a tarball') return;
    for (const file of files.slice(0, -1).filter((name) => name !== 'square.ts')) {
      await node(file.replace('.ts', '.js'));
    }
  });

  test('the pretrained ensemble evolves a state, with onnxruntime-node and without', async () => {
    const native = await ektlab('evolve', '--model', 'anisotropic', ...SQUEEZED);
    const { pzz } = JSON.parse(native.stdout).moments;
    expect(pzz[1]).toBeGreaterThan(pzz[0]);

    const runtime = join(project, 'node_modules/onnxruntime-node');
    expect(existsSync(runtime)).toBe(true);
    rmSync(runtime, { recursive: true });
    const fallback = await ektlab('evolve', '--model', 'anisotropic', ...SQUEEZED);
    expect(fallback.stderr.match(/wasm/g)).toHaveLength(1);
    expect(JSON.parse(fallback.stdout).moments.pzz[1] / pzz[1]).toBeCloseTo(1, 4);
  });
});

// npm 10 knows no `allowScripts`.
test.each([{ node: 22, npm: 10 }, NEWEST])(
  'a fresh clone installs itself and stores a run with no compiler, make or Python, on %o',
  async (machine) => {
    const clone = await freshClone(`clone on ${machine.node}`);
    // `npm start` is this script, with an experiment that takes minutes.
    const ektlab = (...args) => on(machine, clone, 'npm', 'run', '-s', 'ektlab', '--', ...args);
    await ektlab('run', 'smoke', ...set(TINY), '--until', 'search');
    expect((await ektlab('list')).stdout).toMatch(/smoke +stopped +ensemble/);
    expect((await run('git', ['status', '--porcelain'], { cwd: clone })).stdout).toBe('');
  },
  INSTALL_MS,
);

test(
  'under npm 12, where version 13 of the driver cannot run, the command that is named adds version 12',
  async () => {
    const project = join(scratch.path, 'old system');
    const generate = ['--no', '--', 'ektlab', 'run', 'smoke', ...set(TINY), '--until', 'generate'];
    await install(NEWEST, project, await tarball());
    rmSync(join(project, 'node_modules/better-sqlite3-13/prebuilds'), { recursive: true });
    const refusal = await on(NEWEST, project, 'npx', ...generate).catch((error) => error);
    const [, installer] = /run: node "(.*)"/.exec(refusal.stderr);

    const failure = await on(NEWEST, project, 'node', installer).catch((error) => error);
    // Where its binary can be downloaded, it needs no compiler either.
    if (failure.code) {
      expect(failure.stderr).toMatch(/could not be installed, as better-sqlite3 12 .*sqlite-12/);
    }
    // What an installation under an earlier Node leaves.
    const fallback = 'node_modules/.sqlite-12';
    const earlier = join(scratch.path, 'packed', fallback);
    cpSync(earlier, join(project, 'node_modules/ektlab', fallback), { recursive: true });
    await on({ ...NEWEST, hasCompiler: true }, project, 'node', installer);
    await on(NEWEST, project, 'npx', ...generate);
    expect(existsSync(join(project, 'ektlab-runs/ektlab.sqlite'))).toBe(true);
  },
  INSTALL_MS,
);
