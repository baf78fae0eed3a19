import { fork } from 'node:child_process';
import { addressSpaceFlags, packageFile } from '@ektlab/base';
import type { SimulationRequest } from '@ektlab/simulation';
import type { SimulationEvent } from '../protocol/simulation.js';

const HEAP_MEGABYTES = 1024;

export interface ChildOptions {
  /** The child is killed after this long. */
  readonly seconds: number;
  readonly signal: AbortSignal;
  onEvent(event: SimulationEvent): void;
}

/** Runs a simulation in a process of its own, and resolves once that process has gone. */
export function simulateInChild(
  request: SimulationRequest,
  { seconds, signal, onEvent }: ChildOptions,
): Promise<void> {
  const child = fork(packageFile('dist/node/lib/try-state.worker.js'), {
    execArgv: [`--max-old-space-size=${HEAP_MEGABYTES}`, ...addressSpaceFlags()],
    serialization: 'advanced',
    stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
    signal,
    killSignal: 'SIGKILL',
  });
  let failure: string | undefined =
    'The simulation stopped without a result. It may have run out of memory.';
  const timer = setTimeout(() => {
    failure = `The simulation was stopped at its limit of ${seconds} s. Give an earlier end under “Until”, or use "ektlab evolve".`;
    child.kill('SIGKILL');
  }, seconds * 1000);

  child.on('message', (message: SimulationEvent | 'end') => {
    if (message !== 'end') return onEvent(message);
    failure = undefined;
    child.kill('SIGKILL');
  });
  // Whatever goes wrong, cancellation included, also ends in `close`.
  child.on('error', () => undefined);
  child.send(request);
  return new Promise((resolve) => {
    child.once('close', () => {
      clearTimeout(timer);
      if (failure && !signal.aborted) onEvent({ kind: 'failed', message: failure });
      resolve();
    });
  });
}
