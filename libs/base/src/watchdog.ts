import { Worker } from 'node:worker_threads';

// An orphan gets a new parent. (Windows ends a process's children by itself.)
const SOURCE = `
  const { rmSync } = require('node:fs');
  const { parentPort, workerData: parent } = require('node:worker_threads');
  let staging;
  parentPort.on('message', (folder) => (staging = folder));
  setInterval(() => {
    if (process.ppid === parent) return;
    try {
      if (staging) rmSync(staging, { recursive: true, force: true, maxRetries: 3 });
    } finally {
      process.kill(process.pid, 'SIGKILL');
    }
  }, 50);
`;

/**
 * Ends this process when its parent dies. It has a thread of its own, since the main one may
 * be minutes from its next event. The function returned names the folder to remove on the way out.
 */
export function startWatchdog(parentPid: number): (staging: string) => void {
  const thread = new Worker(SOURCE, { eval: true, workerData: parentPid });
  thread.unref();
  return (staging) => thread.postMessage(staging);
}
