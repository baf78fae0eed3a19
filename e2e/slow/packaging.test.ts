import { execFile, execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import {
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
};
const node = (cwd, ...args) => promisify(execFile)(process.execPath, args, { cwd, env });
const npm = (cwd, ...args) => node(cwd, process.env.npm_execpath, ...args);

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

/** As a user installs it: every script runs, `prepare` in a git clone among them. */
async function install(project, specifier) {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  await npm(project, 'install', '--prefer-offline', '--no-audit', specifier);
}

let packing;
async function tarball() {
  packing ??= npm(ROOT, 'pack', '--json', '--pack-destination', scratch.path);
  const { stdout } = await packing;
  return join(scratch.path, JSON.parse(stdout)[0].filename);
}

describe.each([
  ['a tarball', tarball],
  ['a git URL', () => `git+${pathToFileURL(ROOT)}`],
])('installed from %s', (source, specifier) => {
  const project = join(scratch.path, `from ${source}`);
  const ektlab = (...args) => npm(project, 'exec', '--no', '--', 'ektlab', ...args);
  beforeAll(async () => install(project, await specifier()), INSTALL_MS);

  test('an experiment runs, and the dashboard serves it', async () => {
    expect((await ektlab('run', 'smoke', ...set(TINY))).stdout).toContain('Verdict: passed');
    const server = spawn(
      process.execPath,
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
    expect(await node(project, tsc, ...options, ...files).catch((error) => error)).toMatchObject({
      stdout: '',
    });
    if (source !== 'a tarball') return;
    for (const file of files.slice(0, -1).filter((name) => name !== 'square.ts')) {
      await node(project, file.replace('.ts', '.js'));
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

test(
  'under Node 22 it installs and stores a run with no compiler, make or Python on the path',
  async () => {
    const project = join(scratch.path, 'no compiler');
    const tools = join(project, 'tools');
    mkdirSync(tools, { recursive: true });
    symlinkSync(peerNode(22), join(tools, 'node'));
    symlinkSync('/bin/sh', join(tools, 'sh'));
    writeFileSync(join(project, 'package.json'), '{}');
    const bareNpm = (...args) =>
      promisify(execFile)('node', [process.env.npm_execpath, ...args], {
        cwd: project,
        env: { ...env, PATH: tools },
      });
    const ektlab = (...args) => bareNpm('exec', '--no', '--', 'ektlab', ...args);

    await bareNpm('install', '--prefer-offline', '--no-audit', await tarball());
    expect(existsSync(join(project, 'node_modules/ektlab/node_modules/.sqlite-12'))).toBe(false);
    await ektlab('run', 'smoke', ...set(TINY), '--until', 'generate');
    expect((await ektlab('list')).stdout).toMatch(/smoke +stopped +search/);
  },
  INSTALL_MS,
);
