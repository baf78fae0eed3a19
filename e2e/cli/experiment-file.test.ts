import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { ektlab, scratchFolder } from '../testing/ektlab.js';

const scratch = scratchFolder();
const cwd = scratch.path;
afterAll(scratch.remove);

test('a mistyped key exits 2 with its line and the right key, and leaves no workspace', async () => {
  writeFileSync(join(cwd, 'typo.yaml'), 'seed: 1\nsearch:\n  trails: 4\n');
  const { code, stdout, stderr } = await ektlab(['run', 'typo.yaml'], { cwd });
  expect(code).toBe(2);
  expect(stdout).toBe('');
  expect(stderr).toBe(
    'error: typo.yaml, line 3: search.trails is not a known key. Did you mean "trials"?\n',
  );
  expect(existsSync(join(cwd, 'ektlab-runs'))).toBe(false);
});

const ALIASES = Array.from(
  { length: 12 },
  (_, i) => `k${i + 1}: &k${i + 1} [${Array(9).fill(`*k${i}`)}]`,
);

test.each([
  ['at most 100 aliases', ['k0: &k0 [0]', ...ALIASES].join('\n')],
  ['the limit is 100000000', 'search: { space: { hidden: { value: [8192, 8192, 8192] } } }'],
])('with a heap of 64 MB, an experiment past a limit is refused: %s', async (message, text) => {
  writeFileSync(join(cwd, 'large.yaml'), text);
  const env = { NODE_OPTIONS: '--max-old-space-size=64' };
  const { code, stderr } = await ektlab(['run', 'large.yaml'], { cwd, env });
  expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
});

test('init writes a commented file, and replaces one only with --overwrite', async () => {
  expect((await ektlab(['init'], { cwd })).code).toBe(0);
  const path = join(cwd, 'experiment.yaml');
  expect(readFileSync(path, 'utf8')).toMatch(/^# /);
  writeFileSync(path, 'seed: 7\n');
  const again = await ektlab(['init', 'smoke'], { cwd });
  expect(again).toMatchObject({ code: 2, stderr: expect.stringContaining('--out') });
  expect(readFileSync(path, 'utf8')).toBe('seed: 7\n');
  expect((await ektlab(['init', 'smoke', '--overwrite'], { cwd })).code).toBe(0);
  expect(readFileSync(path, 'utf8')).toMatch(/^# /);
});

test('an empty workspace says what to run, and an unknown experiment exits 2', async () => {
  expect((await ektlab(['list'], { cwd })).stderr).toContain('run smoke');
  expect((await ektlab(['list', '--json'], { cwd })).stdout).toBe('[]\n');
  expect((await ektlab(['trials', 'nothing'], { cwd })).code).toBe(2);
  expect(await ektlab(['run', 'smok'], { cwd })).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('"smoke"'),
  });
});

test('a name stays as typed, and a workspace that holds it as a number says so once', async () => {
  const tiny = ['--set', 'grid.shape=12', '--set', 'data={samples: 8, snapshots: 2}'];
  const rest = [...tiny, '--until', 'generate', '--workers', '1', '--workspace', 'names'];
  const run = (name) => ektlab(['run', 'smoke', '--set', `name=${name}`, ...rest], { cwd });
  await run('1.1');
  expect((await run('1.10')).stderr).toMatch(/has an experiment "1\.1".* --set name=1\.1\./);
  expect(await run('1.10')).toMatchObject({ code: 0, stderr: expect.not.stringMatching(/"1\.1"/) });
  expect(readdirSync(join(cwd, 'names/experiments')).sort()).toEqual(['1.1', '1.10']);
});
