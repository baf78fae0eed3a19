import { fork, type ChildProcess } from 'node:child_process';
import { on, once } from 'node:events';
import { addressSpaceFlags } from '@ektlab/base';
import { COORDINATOR_PID, type FromChild, type ToChild } from './protocol.js';

/** One worker process, seen from the coordinator. */
export class Child {
  /** Resolves, to how it ended, once the process is gone. */
  private readonly ended: Promise<string>;
  private readonly process: ChildProcess;
  private readonly inbox: AsyncIterator<unknown[]>;

  constructor(script: URL | string) {
    this.process = fork(script, {
      serialization: 'advanced',
      execArgv: addressSpaceFlags(),
      env: { ...process.env, [COORDINATOR_PID]: String(process.pid) },
      // The coordinator's stdout is for results, so whatever a job prints goes to stderr.
      stdio: ['ignore', 2, 2, 'ipc'],
    });
    this.inbox = on(this.process, 'message', { close: ['exit'] });
    this.ended = once(this.process, 'exit').then(
      ([code, signal]) => signal ?? `exit code ${code}`,
      (error: Error) => error.message,
    );
  }

  get isAlive(): boolean {
    const { exitCode, signalCode, killed } = this.process;
    return exitCode === null && signalCode === null && !killed;
  }

  post(message: ToChild): void {
    // The callback swallows the error of a closed channel: `next` reports the death.
    this.process.send(message, () => undefined);
  }

  /** The next thing that the process says, or how it ended. */
  async next(): Promise<FromChild | { crash: string }> {
    const said = await this.inbox.next().catch(() => undefined);
    return said?.value?.[0] ?? { crash: await this.ended };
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
