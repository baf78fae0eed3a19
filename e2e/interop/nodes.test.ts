// One installation under every supported Node. Node 24 rounds `**` otherwise than 20 and 22.
import { execFileSync } from 'node:child_process';
import { cpSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { peerNode } from '@ektlab/tools';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { EXPERIMENTS } from '../release/probes.js';
import { departures, recorded, RELEASE, withoutCorrected } from '../release/recorded.js';
import { ektlab, ektlabJson, ROOT, scratchFolder } from '../testing/ektlab.js';
import { resultFiles, set, TINY } from '../testing/runs.js';

const MAJORS = [20, 22, 24, 26];
const INSTALL_MS = 900_000;

const scratch = scratchFolder();
const nodes = {};
beforeAll(() => {
  for (const major of MAJORS) {
    nodes[major] = peerNode(major);
    execFileSync(nodes[major], [join(ROOT, 'libs/tracking/sqlite/install.js')]);
  }
}, INSTALL_MS);
afterAll(scratch.remove);

const under = (major, cwd = scratch.path) => ({ node: nodes[major], cwd });
const smoke = (workspace, ...args) => [
  'run',
  'smoke',
  ...set(TINY),
  '--workspace',
  workspace,
  ...args,
];
const filesOf = (workspace) => resultFiles(join(scratch.path, workspace));

test.each(MAJORS)(
  'the smoke experiment passes under Node %i, and the others redo none of it',
  async (major) => {
    const workspace = `made by ${major}`;
    const { verdict } = await ektlabJson(smoke(workspace), under(major));
    expect(verdict.passed).toBe(true);
    const files = filesOf(workspace);
    for (const other of MAJORS.filter((each) => each !== major)) {
      expect((await ektlabJson(smoke(workspace), under(other))).verdict).toEqual(verdict);
      expect(filesOf(workspace)).toEqual(files);
    }
  },
);

test('one search goes on from Node to Node, and keeps its data and its trials', async () => {
  let [files, trials] = [[], []];
  for (const [major, count] of [
    [20, 2],
    [24, 3],
    [22, 4],
  ]) {
    const more = [...set({ 'search.trials': count }), '--until', 'search'];
    await ektlabJson(smoke('relay', ...more), under(major));
    const listed = await ektlabJson(['trials', 'smoke', '--workspace', 'relay'], under(major));
    // A later trial may take these marks from an earlier one.
    const now = listed.map((trial) => ({ ...trial, isBest: null, isOnFront: null }));
    expect(now).toEqual([...trials, ...Array(count - trials.length).fill(expect.anything())]);
    if (files.length)
      expect(filesOf('relay').filter((file) => file.startsWith('shards'))).toEqual(files);
    [files, trials] = [filesOf('relay').filter((file) => file.startsWith('shards')), now];
  }
});

describe.each([22, 24])("under Node %i, release 0.1.0's workspace", (major) => {
  const folder = join(scratch.path, `released, under ${major}`);
  // Some of its verdicts are failures, which exit 1.
  const run = async (name, ...args) => {
    const words = ['run', `${name}.yaml`, '--workspace', 'workspace', '--json', ...args];
    const { stdout, stderr } = await ektlab(words, under(major, folder));
    expect(stdout, stderr).not.toBe('');
    return JSON.parse(stdout);
  };
  const files = () => resultFiles(join(folder, 'workspace'));
  beforeAll(() => cpSync(RELEASE, folder, { recursive: true }));

  // Evolutions with the paper's networks have been corrected, and so are made again.
  test.each(EXPERIMENTS.filter((name) => name !== 'paper'))(
    'repeats no job of "%s"',
    async (name) => {
      const before = files();
      expect(
        departures(withoutCorrected(recorded('verdicts')[name]), (await run(name)).verdict, 1e-9),
      ).toEqual([]);
      expect(files()).toEqual(before);
    },
  );

  test.runIf(major === 24)(
    'refines again when a state changes, even in a run that stopped before',
    async () => {
      const before = files();
      const changed = set({ 'refine.states': [{ f: 'exp(-p^2/5)/p' }] });
      await run('refined', ...changed, '--until', 'ensemble');
      await run('refined', ...changed, '--until', 'refine');
      expect(files().length).toBeGreaterThan(before.length);
    },
  );
});

test('a driver that was built for another Node is named, with the command that mends it', async () => {
  // An installation made under Node 20, on a system where version 13 does not load.
  const root = join(scratch.path, 'old system');
  for (const path of ['package.json', 'dist/node', 'node_modules/.sqlite-12']) {
    cpSync(join(ROOT, path), join(root, path), { recursive: true });
  }
  for (const name of readdirSync(join(ROOT, 'node_modules'))) {
    if (!name.includes('sqlite'))
      symlinkSync(join(ROOT, 'node_modules', name), join(root, 'node_modules', name));
  }
  const list = ['list', '--workspace', join(RELEASE, 'workspace')];
  expect((await ektlab(list, { ...under(20), root })).code).toBe(0);
  expect(await ektlab(list, { ...under(24), root })).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(
      /^error: SQLite was built for another Node than v24.*: node ".*install\.js"\n$/,
    ),
  });
});
