import { Worker } from 'node:worker_threads';
import { COORDINATOR_PID } from './protocol.js';

// An orphan gets a new parent. (Windows ends a process's children by itself.)
const SOURCE = `
  const { rmSync } = require('node:fs');
  const { parentPort, workerData: coordinator } = require('node:worker_threads');
  let staging;
  parentPort.on('message', (folder) => (staging = folder));
  setInterval(() => {
    if (process.ppid === coordinator) return;
    try {
      if (staging) rmSync(staging, { recursive: true, force: true, maxRetries: 3 });
    } finally {
      process.kill(process.pid, 'SIGKILL');
    }
  }, 50);
`;

/**
 * Ends this process when the coordinator dies. It has a thread of its own, since the main one may
 * be minutes from its next event. The function returned names the folder to remove on the way out.
 */
export function startWatchdog(): (staging: string) => void {
  const workerData = Number(process.env[COORDINATOR_PID]);
  const thread = new Worker(SOURCE, { eval: true, workerData });
  return (staging) => thread.postMessage(staging);
}
