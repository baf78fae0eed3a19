import { Queue } from 'bullmq';
import type { Link } from './link.js';
import {
  PREFIX,
  queueName,
  type Call,
  type TicketData,
  type ToWorker,
  type WorkerMember,
} from './protocol.js';
import { Ticket } from './ticket.js';

/** The coordinator's side of the queue: it issues tickets, routes calls and watches the workers. */
export class Dispatcher {
  /** How many jobs the live workers can run at once. */
  slots = 0;
  private readonly queue: Queue<TicketData>;
  private readonly tickets = new Map<string, Ticket>();
  private readonly hosts = new Map<string, string>();
  private issued = 0;
  private isStarved = false;

  constructor(
    private readonly link: Link,
    private readonly version: string,
  ) {
    this.queue = new Queue(queueName(version), {
      connection: link.redis,
      prefix: PREFIX,
      defaultJobOptions: { removeOnComplete: true, removeOnFail: true },
      streams: { events: { maxLen: 10 } },
    });
    this.queue.on('error', link.warn);
    link.listen((call: Call) => {
      if (!this.tickets.get(call.ticket)?.accept(call)) this.cancel(call);
    });
  }

  issue(kind: string, alone: boolean): Ticket {
    const ticket = new Ticket(`${this.link.id}-${this.issued++}`, this.link);
    this.tickets.set(ticket.id, ticket);
    // If this fails, the heartbeat finds the ticket missing.
    const data = { coordinator: this.link.id, alone };
    this.queue.add(kind, data, { jobId: ticket.id }).catch(this.link.warn);
    return ticket;
  }

  /** Ends a ticket, wherever it is. To a worker that has handed in its result, this is the receipt. */
  async withdraw({ id, holder }: Ticket): Promise<void> {
    this.tickets.delete(id);
    if (holder) this.cancel(holder);
    else await this.link.briefly(this.queue.remove(id));
  }

  async heartbeat(): Promise<void> {
    const { link, version } = this;
    const [members, waiting] = await Promise.all([
      link.announce<WorkerMember>({ id: link.id, version }),
      this.queue.getRanges(['wait'], 0, -1),
    ]);
    for (const other of members.filter((member) => member.version !== version)) {
      link.logOnce(
        `Refused a worker on ${other.host}: it has version ${other.version}, and this run ${version}. Install the same version on both.`,
      );
    }
    const workers = members.filter((member) => member.version === version);
    for (const { id, host } of workers) this.hosts.set(id, host);
    this.slots = workers.reduce((sum, { slots }) => sum + slots, 0);

    const isStarved = this.slots === 0 && this.tickets.size > 0;
    if (isStarved && !this.isStarved) link.log(`Waiting for workers on Redis at ${link.address}.`);
    this.isStarved = isStarved;
    this.reconcile(workers, new Set(waiting));
  }

  close(): Promise<void> {
    return this.link.briefly(this.queue.close());
  }

  /** Mends whatever a dead worker or lost mail has left out of step. */
  private reconcile(workers: readonly WorkerMember[], waiting: ReadonlySet<string>): void {
    const held = new Set<string>();
    for (const { id: worker, holding } of workers) {
      for (const { ticket, delivery } of holding) {
        held.add(ticket).add(delivery);
        const isWithdrawn = ticket.startsWith(this.link.id) && !this.tickets.has(ticket);
        if (isWithdrawn) this.cancel({ worker, delivery });
      }
    }
    for (const ticket of this.tickets.values()) {
      const { id, holder } = ticket;
      const isSeen = holder ? held.has(holder.delivery) : waiting.has(id) || held.has(id);
      ticket.missed = isSeen ? 0 : ticket.missed + 1;
      if (ticket.missed !== this.link.patience) continue;
      // Only the death of a worker that had begun the job counts against the job.
      if (!holder || workers.some(({ id }) => id === holder.worker)) {
        ticket.push({ type: 'release' });
      } else ticket.push({ type: 'lost', host: this.hosts.get(holder.worker) ?? 'another host' });
    }
  }

  private cancel({ worker, delivery }: Pick<Call, 'worker' | 'delivery'>): void {
    this.link.post(worker, { type: 'cancel', delivery } satisfies ToWorker);
  }
}
