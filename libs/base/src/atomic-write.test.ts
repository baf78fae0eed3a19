import { spawnSync } from 'node:child_process';
import {
  lstatSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, it, onTestFinished } from 'vitest';
import { writeAtomically } from './atomic-write.js';

function earlierFile() {
  const folder = mkdtempSync(join(tmpdir(), 'ektlab-write-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'kept'), 'earlier', { mode: 0o600 });
  return { folder, path: join(folder, 'kept') };
}

it('writes through a symbolic link, and keeps the permissions', async () => {
  const { folder, path } = earlierFile();
  symlinkSync(path, join(folder, 'link'));
  await writeAtomically(join(folder, 'link'), ['la', 'ter']);
  expect([readFileSync(path, 'utf8'), statSync(path).mode & 0o777]).toEqual(['later', 0o600]);
  expect(lstatSync(join(folder, 'link')).isSymbolicLink()).toBe(true);
});

it('keeps the earlier file, and names the cause, if only a part of the new one fits', () => {
  const { folder, path } = earlierFile();
  const script = `import { writeAtomically } from '${new URL('atomic-write.ts', import.meta.url)}';
    await writeAtomically(process.argv[1], 'x'.repeat(1e6)).catch((error) => console.log(error.message));`;
  const node = [process.execPath, '--import', 'tsx', '--input-type=module', '-e', script, path];
  const { stdout } = spawnSync('sh', ['-c', 'ulimit -f 500 && exec "$@"', 'sh', ...node]);
  expect(String(stdout)).toContain(`${path} could not be written (EFBIG`);
  expect([readdirSync(folder), readFileSync(path, 'utf8')]).toEqual([['kept'], 'earlier']);
});

it('leaves a signal that comes within a write to the program', () => {
  const { path } = earlierFile();
  const script = `import { writeAtomically } from '${new URL('atomic-write.ts', import.meta.url)}';
    const heard = new Promise((resolve) => process.once('SIGINT', resolve));
    const keepAlive = setInterval(() => {}, 1000);
    await writeAtomically(process.argv[1], () => process.kill(process.pid, 'SIGINT') && heard);
    clearInterval(keepAlive);`;
  const node = ['--import', 'tsx', '--input-type=module', '-e', script, path];
  expect(spawnSync(process.execPath, node).status).toBe(0);
  expect(readFileSync(path, 'utf8')).toBe('');
});
