import { setTimeout as sleep } from 'node:timers/promises';
import { Delivery, type DeliveryOptions } from './delivery.js';
import { ASKED_TO_WAIT, hasCode } from './fault.js';

const INTERVAL_MS = 1000;
const LONGEST_PAUSE_MS = 30_000;
/** At the end, how long one request may be silent: if the last had an answer, and if not. */
const PATIENCE_MS = { responsive: 5000, unproven: 1000 };
const WATCH_MS = 50;
const ANNOUNCE_AFTER_MS = 3000;

/** Feeds MLflow in the background while an experiment runs. No fault of it reaches the run. */
export class MlflowFeed {
  readonly #delivery: Delivery;
  readonly #ending = new AbortController();
  readonly #feeding: Promise<void>;
  #fault: string | undefined;

  constructor(private readonly options: DeliveryOptions) {
    this.#delivery = new Delivery(options, true);
    this.#feeding = this.#feed();
  }

  /**
   * Sends the rest for as long as the server keeps taking it and `signal` is not aborted, and
   * gives notice of any backlog. The store must stay open until this is done.
   */
  async finish(signal?: AbortSignal): Promise<void> {
    const { server, onNotice } = this.options;
    const delivery = this.#delivery;
    delivery.alive = false;
    this.#ending.abort();

    const watch = setInterval(() => {
      const { silentSince = Infinity, responsive } = delivery.connection;
      const patience = responsive ? PATIENCE_MS.responsive : PATIENCE_MS.unproven;
      if (signal?.aborted || performance.now() - silentSince > patience)
        delivery.connection.close();
    }, WATCH_MS);
    const announcement = setTimeout(
      () => onNotice('Sending the last runs to MLflow. Ctrl-C leaves them for `ektlab sync`.'),
      ANNOUNCE_AFTER_MS,
    );
    await this.#feeding;
    clearInterval(watch);
    clearTimeout(announcement);
    delivery.close();

    const backlog = delivery.backlog();
    if (backlog === 0) return;
    const runs = backlog === 1 ? '1 run is' : `${backlog} runs are`;
    const reason = signal?.aborted || !this.#fault ? '' : ` (${this.#fault})`;
    onNotice(
      `${runs} still to be sent to MLflow at ${server.address}${reason}. Nothing is lost: \`ektlab sync\` sends the backlog.`,
    );
  }

  async #feed(): Promise<void> {
    const { signal } = this.#ending;
    let pause = INTERVAL_MS;
    // The first audit also shows early whether the server answers.
    let isAudited = false;
    while (!signal.aborted) {
      const succeeded = await this.#attempt(!isAudited);
      isAudited = succeeded;
      pause = succeeded ? INTERVAL_MS : Math.min(2 * pause, LONGEST_PAUSE_MS);
      await sleep(pause, undefined, { signal }).catch(() => undefined);
    }
    for (let before = -1; this.#delivery.delivered > before;) {
      before = this.#delivery.delivered;
      if (!(await this.#attempt(!isAudited))) continue;
      // A request that an earlier attempt gave up on may have made its run only now.
      if (this.#fault) await this.#attempt(true);
      return;
    }
  }

  async #attempt(audit: boolean): Promise<boolean> {
    try {
      if (!this.#delivery.claim()) throw new Error('another process is sending there');
      if (audit) await this.#delivery.audit();
      await this.#delivery.send();
      return true;
    } catch (error) {
      const message = error instanceof Error ? error.message : String(error);
      // Giving up ends a request with an error of its own, which says nothing of the server.
      const isGivenUp = this.#delivery.connection.closed && !hasCode(error, ASKED_TO_WAIT);
      this.#fault = isGivenUp ? (this.#fault ?? 'no answer') : message;
      return false;
    }
  }
}
