import { Child } from './child.js';

/** At most `size` worker processes, started when needed and kept warm between jobs. */
export class Pool {
  private readonly idle: Child[] = [];
  private readonly waiting = new Set<() => void>();
  private busy = 0;

  constructor(
    private readonly script: URL | string,
    private readonly size: number,
  ) {}

  /** Lends a worker to `work`, first come first served. */
  async use<T>(signal: AbortSignal, work: (child: Child) => Promise<T>): Promise<T> {
    await this.waitForPlace(signal);
    let child: Child | undefined;
    try {
      do child = this.idle.pop();
      while (child && !child.isAlive);
      child ??= new Child(this.script);
      child.setBusy(true);
      return await work(child);
    } finally {
      if (child?.isAlive) {
        child.setBusy(false);
        this.idle.push(child);
      }
      this.passPlaceOn();
    }
  }

  async close(): Promise<void> {
    await Promise.all(this.idle.splice(0).map((child) => child.kill()));
  }

  private waitForPlace(signal: AbortSignal): Promise<void> {
    return new Promise((resolve, reject) => {
      if (this.busy < this.size) {
        this.busy++;
        return resolve();
      }
      const giveUp = (): void => {
        this.waiting.delete(take);
        reject(signal.reason);
      };
      const take = (): void => {
        signal.removeEventListener('abort', giveUp);
        resolve();
      };
      this.waiting.add(take);
      signal.addEventListener('abort', giveUp, { once: true });
    });
  }

  private passPlaceOn(): void {
    const [first] = this.waiting;
    if (this.waiting.delete(first)) first();
    else this.busy--;
  }
}
