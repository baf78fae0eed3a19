import { fork, type ChildProcess } from 'node:child_process';
import { on } from 'node:events';
import { addressSpaceFlags } from '@ektlab/base';
import { COORDINATOR_PID, type FromChild, type ToChild } from './protocol.js';

/** One worker process, seen from the coordinator. */
export class Child {
  /** Resolves, to how it ended, once the process is gone. */
  readonly ended: Promise<string>;
  private readonly process: ChildProcess;
  private readonly inbox: AsyncIterator<unknown[]>;
  private onEnd?: (ending: string) => void;
  private ending?: string;

  constructor(script: URL | string) {
    this.process = fork(script, {
      serialization: 'advanced',
      execArgv: addressSpaceFlags(),
      env: { ...process.env, [COORDINATOR_PID]: String(process.pid) },
      // The coordinator's stdout is for results, so whatever a job prints goes to stderr.
      stdio: ['ignore', 2, 2, 'ipc'],
    });
    this.inbox = on(this.process, 'message');
    this.ended = new Promise((resolve) => {
      const end = (ending: string): void => {
        this.ending ??= ending;
        this.onEnd?.(ending);
        resolve(ending);
      };
      this.process.on('exit', (code, signal) => end(signal ?? `exit code ${code}`));
      this.process.on('error', (error) => end(error.message));
    });
  }

  get isAlive(): boolean {
    return this.ending === undefined && !this.process.killed;
  }

  post(message: ToChild): void {
    // The callback swallows the error of a closed channel: `next` reports the death.
    this.process.send(message, () => undefined);
  }

  /** The next thing that the process says, or how it ended. */
  next(): Promise<FromChild | { type: 'ended'; ending: string }> {
    return new Promise((resolve) => {
      this.onEnd = (ending) => resolve({ type: 'ended', ending });
      if (this.ending !== undefined) return this.onEnd(this.ending);
      this.inbox.next().then(
        ({ value }) => resolve(value[0]),
        (error: Error) => resolve({ type: 'ended', ending: error.message }),
      );
    });
  }

  /** Only a busy worker keeps the coordinator from exiting. */
  setBusy(busy: boolean): void {
    for (const handle of [this.process, this.process.channel]) handle?.[busy ? 'ref' : 'unref']();
  }

  async kill(): Promise<void> {
    this.setBusy(true);
    this.process.kill('SIGKILL');
    await this.ended;
  }
}
