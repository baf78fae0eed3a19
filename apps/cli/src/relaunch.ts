import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { addressSpaceFlags, startWatchdog } from '@ektlab/base';
import { CLIENT_FOLDER } from './client.js';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/**
 * Under `ulimit -v` Node needs flags that it takes only as it starts. So the command runs in a
 * second process, for which this one stands in: it passes signals on, and ends as that one does.
 * This returns only in the process that is to do the work.
 */
export async function relaunchUnderAddressLimit(): Promise<void> {
  const launcher = process.env.EKTLAB_LAUNCHER_PID;
  if (launcher) {
    delete process.env.EKTLAB_LAUNCHER_PID;
    startWatchdog(Number(launcher));
    return;
  }
  if (CLIENT_FOLDER) startWatchdog(process.ppid);
  const flags = addressSpaceFlags();
  if (flags.length === 0) return;

  const child = spawn(process.execPath, [...flags, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: 'inherit',
    env: { ...process.env, EKTLAB_LAUNCHER_PID: String(process.pid) },
  });
  for (const name of SIGNALS) process.on(name, () => child.kill(name));
  const [code, signal] = await once(child, 'exit');
  if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  process.exit(code ?? 1);
}
