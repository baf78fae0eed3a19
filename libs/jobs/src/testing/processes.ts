import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { onTestFinished } from 'vitest';

export const HANDLERS = new URL('handlers.js', import.meta.url);
export const PATIENCE = { timeout: 30_000, interval: 25 };

/** A folder that lasts as long as the test. */
export function testFolder() {
  const path = mkdtempSync(join(tmpdir(), 'ektlab jobs '));
  onTestFinished(() => rmSync(path, { recursive: true, force: true }));
  return path;
}

export function isRunning(pid: number) {
  try {
    process.kill(pid, 0);
    // In a container, nobody may collect an orphan that has died.
    return !existsSync('/proc') || !/\) Z /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** Starts a coordinator, in a process group of its own, and waits until its job is spinning. */
export async function startCoordinator(...args: string[]) {
  const script = fileURLToPath(new URL('coordinator.js', import.meta.url));
  const child = spawn(process.execPath, [script, ...args], {
    detached: true,
    stdio: ['ignore', 'pipe', 'inherit'],
  });
  onTestFinished(() => void child.kill('SIGKILL'));
  const [line] = await once(child.stdout, 'data');
  return {
    coordinator: child.pid as number,
    job: JSON.parse(line).pid as number,
    exited: once(child, 'exit'),
  };
}
