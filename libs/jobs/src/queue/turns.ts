/** Lets work run side by side, except work that must be alone. All starts in order of arrival. */
export class Turns {
  private readonly underWay = new Set<Promise<unknown>>();
  private lastAlone: Promise<unknown> = Promise.resolve();

  take(alone: boolean, work: () => Promise<void>): Promise<void> {
    const turn = (alone ? this.settled() : this.lastAlone)
      .then(work, work)
      .finally(() => this.underWay.delete(turn));
    this.underWay.add(turn);
    if (alone) this.lastAlone = turn;
    return turn;
  }

  /** Resolves when all the work taken so far has ended. */
  settled(): Promise<unknown> {
    return Promise.allSettled(this.underWay);
  }
}
