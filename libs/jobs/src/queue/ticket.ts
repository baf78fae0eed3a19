import { EventEmitter, on } from 'node:events';
import type { Link } from './link.js';
import type { Call, Request, ToWorker } from './protocol.js';

type News = Request | { type: 'lost'; host: string };

/** One attempt at a job, seen from the coordinator. It lets each of its holder's calls in once. */
export class Ticket {
  holder?: Pick<Call, 'worker' | 'delivery'>;
  /** Heartbeats in a row that found it neither in the queue nor with a worker. */
  missed = 0;
  private number = -1;
  private lastAnswer?: ToWorker;
  private readonly emitter = new EventEmitter();
  private readonly inbox = on(this.emitter, 'news');

  constructor(
    readonly id: string,
    private readonly link: Link,
  ) {}

  /** Takes a call, unless it comes from a second delivery of this ticket. */
  accept({ worker, delivery, number, request }: Call): boolean {
    this.holder ??= { worker, delivery };
    if (this.holder.delivery !== delivery) return false;
    if (number > this.number) {
      this.number = number;
      this.lastAnswer = undefined;
      this.push(request);
    } else if (this.lastAnswer) this.link.post(worker, this.lastAnswer);
    return true;
  }

  push(news: News): void {
    this.emitter.emit('news', news);
  }

  async next(): Promise<News> {
    return (await this.inbox.next()).value[0];
  }

  /** Answers the latest call. */
  answer(answer: unknown): void {
    if (!this.holder) return;
    const { worker, delivery } = this.holder;
    this.lastAnswer = { type: 'answer', delivery, number: this.number, answer };
    this.link.post(worker, this.lastAnswer);
  }
}
