import { randomUUID } from 'node:crypto';
import { unlessAborted } from '../unless-aborted.js';
import type { Link } from './link.js';
import type { Call, Request, ToWorker } from './protocol.js';

/** A ticket that this worker has drawn, and its line to the coordinator. */
export class Delivery {
  readonly id = randomUUID();
  /** Heartbeats in a row that did not find the coordinator. */
  missed = 0;
  private readonly cancelled = new AbortController();
  private number = -1;
  private onAnswer?: (answer: unknown) => void;

  constructor(
    readonly link: Link,
    readonly ticket: string,
    readonly coordinator: string,
  ) {}

  /** Aborts when nobody wants the job any more. */
  get signal(): AbortSignal {
    return this.cancelled.signal;
  }

  cancel(): void {
    this.cancelled.abort(new Error('The job was withdrawn.'));
  }

  receive(mail: ToWorker): void {
    if (mail.type === 'cancel') this.cancel();
    else if (mail.number === this.number) this.onAnswer?.(mail.answer);
  }

  /** Sends a request once, and does not wait. */
  post(request: Request, number = ++this.number): void {
    const { link, ticket, id } = this;
    const call: Call = { worker: link.id, ticket, delivery: id, number, request };
    link.post(this.coordinator, call);
  }

  /** Sends a request, ever more rarely, until it is answered. Make one call at a time. */
  async call<Answer>(request: Request): Promise<Answer> {
    this.signal.throwIfAborted();
    const { link } = this;
    const number = ++this.number;
    let timer: NodeJS.Timeout | undefined;
    const send = (wait: number): void => {
      if (link.redis.status === 'ready') this.post(request, number);
      timer = setTimeout(send, wait, Math.min(2 * wait, link.period * link.patience));
    };
    try {
      send(2 * link.period);
      const answer = new Promise((resolve) => (this.onAnswer = resolve));
      return (await unlessAborted(answer, this.signal)) as Answer;
    } finally {
      clearTimeout(timer);
    }
  }
}
