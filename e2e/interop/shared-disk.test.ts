// The real command and the real SQLite, on disks that `shared-disk.c` simulates.
import { execFileSync } from 'node:child_process';
import { cpSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { constants, tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { RELEASE } from '../release/recorded.js';
import { ektlab, ektlabJson } from '../testing/ektlab.js';

const [NFS, LUSTRE] = [0x6969, 0x0bd00bd0];

// LD_PRELOAD takes no path with a space.
const cwd = mkdtempSync(join(tmpdir(), 'ektlab-disk-'));
const library = join(cwd, 'shared-disk.so');
const store = join(cwd, 'workspace/ektlab.sqlite');
const RUN = ['run', 'pairs.yaml', '--workspace', 'workspace', '--workers', '1'];
const LIST = ['list', '--workspace', 'workspace'];

function on(type, lockError) {
  const locks = lockError ? { LOCK_ERROR: String(constants.errno[lockError]) } : {};
  return { cwd, env: { LD_PRELOAD: library, DISK_TYPE: String(type), ...locks } };
}

beforeAll(() => {
  const source = join(import.meta.dirname, 'shared-disk.c');
  execFileSync('cc', ['-shared', '-fPIC', source, '-o', library, '-ldl']);
  cpSync(RELEASE, cwd, { recursive: true });
});
afterAll(() => rmSync(cwd, { recursive: true }));

test('on NFS, a released workspace leaves its write-ahead log and goes on', async () => {
  // Byte 18 of SQLite's header is 2 with a write-ahead log, and 1 with a rollback journal.
  expect(readFileSync(store)[18]).toBe(2);
  await ektlabJson([...RUN, '--set', 'search.trials=3', '--until', 'search'], on(NFS));
  expect(readFileSync(store)[18]).toBe(1);
  const trials = await ektlabJson(['trials', 'pairs', '--workspace', 'workspace'], on(NFS));
  expect(trials).toHaveLength(3);
});

test.each([
  ['Lustre without flock', LUSTRE, 'ENOSYS'],
  ['NFS without its lock service', NFS, 'ENOLCK'],
])('on %s, a run names the cause, and the workspace can be read', async (_, type, lockError) => {
  const contents = () => [readdirSync(join(cwd, 'workspace')), readFileSync(store).toString('hex')];
  const before = contents();
  const { code, stderr } = await ektlab(RUN, on(type, lockError));
  expect(stderr).toMatch(/workspace refuses file locks.*--workspace.*flock/);
  expect(code).toBe(2);
  expect(await ektlabJson(LIST, on(type, lockError))).toEqual(await ektlabJson(LIST, { cwd }));
  expect(contents()).toEqual(before);
});

test('on a disk that refuses locks, --out still writes, and heeds the file of a lock', async () => {
  const init = () => ektlab(['init', '--out', 'mine.yaml', '--overwrite'], on(LUSTRE, 'ENOSYS'));
  expect((await init()).code).toBe(0);
  writeFileSync(join(cwd, '.mine.yaml.ektlab-lock'), '');
  expect(await init()).toMatchObject({
    code: 2,
    stderr: expect.stringContaining('If none is, delete .mine.yaml.ektlab-lock'),
  });
});
