import { once } from 'node:events';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '@ektlab/base';
import { Worker, type Job as BullJob } from 'bullmq';
import type { Executor } from '../executor.js';
import { createStaging, removeFolder } from '../files.js';
import { createLocalExecutor } from '../local/executor.js';
import { FileCache } from './cache.js';
import { Delivery } from './delivery.js';
import { Link } from './link.js';
import type { QueueWorkerOptions } from '../options.js';
import { perform } from './perform.js';
import {
  PREFIX,
  queueName,
  type TicketData,
  type ToWorker,
  type WorkerMember,
} from './protocol.js';
import { Turns } from './turns.js';

/** A worker's stay on the queue, from joining to leaving. */
class Shift {
  private readonly deliveries = new Map<string, Delivery>();
  private readonly turns = new Turns();
  private readonly cache: FileCache;
  private readonly ending = new AbortController();
  private coordinators = new Set<string>();
  private lastBusy = performance.now();
  private refusal?: Error;

  constructor(
    private readonly link: Link,
    private readonly local: Executor,
    private readonly scratch: string,
    private readonly options: QueueWorkerOptions,
  ) {
    this.cache = new FileCache(options.cache ?? join(scratch, 'cache'), scratch);
  }

  async run(): Promise<void> {
    const { link, local, options } = this;
    const ended = once(this.ending.signal, 'abort');
    const end = (): void => this.ending.abort();
    if (options.signal?.aborted) end();
    options.signal?.addEventListener('abort', end);
    const idleTimer = setInterval(() => this.leaveIfIdle(), link.period);

    link.listen((mail: ToWorker) => this.deliveries.get(mail.delivery)?.receive(mail));
    void link.repeat(link.period, () => this.heartbeat());
    const drawer = new Worker<TicketData>(queueName(options.version), (job) => this.take(job), {
      connection: link.redis,
      prefix: PREFIX,
      concurrency: local.capacity(),
      runRetryDelay: link.period,
      // The coordinator replaces the ticket of a dead worker. BullMQ need only throw it away.
      maxStalledCount: 0,
    }).on('error', link.warn);
    link.log(`Taking jobs from Redis at ${link.address}, ${local.capacity()} at a time.`);

    await ended;
    clearInterval(idleTimer);
    options.signal?.removeEventListener('abort', end);
    // Without Redis, a graceful close would wait for ever to mark the tickets as done.
    const closed = drawer.close(link.redis.status !== 'ready');
    for (const delivery of this.deliveries.values()) this.handBack(delivery);
    await this.turns.settled();
    await link.briefly(closed);
    await link.close({ linger: this.refusal !== undefined });
    if (this.refusal) throw this.refusal;
  }

  private async take({ id: ticket = '', data }: BullJob<TicketData>): Promise<void> {
    const { link, local, cache } = this;
    const delivery = new Delivery(link, ticket, data.coordinator);
    if (this.ending.signal.aborted) return this.handBack(delivery);
    this.deliveries.set(delivery.id, delivery);
    // Announced before it is claimed, so that even a job that kills us at once is blamed.
    await this.lookForCoordinators().catch(link.warn);
    // The ticket of a run that has died. If it lives after all, it issues another.
    if (!this.coordinators.has(data.coordinator)) delivery.cancel();

    const outputFolder = join(this.scratch, delivery.id);
    await this.turns.take(data.alone, () =>
      perform(delivery, { local, cache, outputFolder }, link.log),
    );
    this.deliveries.delete(delivery.id);
    this.lastBusy = performance.now();
  }

  private handBack(delivery: Delivery): void {
    delivery.post({ type: 'release' });
    delivery.cancel();
  }

  private async lookForCoordinators(): Promise<void> {
    const { version } = this.options;
    const self: WorkerMember = {
      id: this.link.id,
      version,
      host: hostname(),
      slots: this.local.capacity(),
      holding: [...this.deliveries.values()].map(({ ticket, id }) => ({ ticket, delivery: id })),
    };
    const all = await this.link.announce(self);
    this.coordinators = new Set(all.filter((x) => x.version === version).map(({ id }) => id));
    if (all.length === 0 || this.coordinators.size > 0 || this.deliveries.size > 0) return;
    this.refusal = new InputError(
      `This worker has version ${version}, but the run on Redis at ${this.link.address} has ${all[0].version}. Install the same version on both.`,
    );
    this.ending.abort();
  }

  private async heartbeat(): Promise<void> {
    await this.lookForCoordinators();
    for (const delivery of this.deliveries.values()) {
      delivery.missed = this.coordinators.has(delivery.coordinator) ? 0 : delivery.missed + 1;
      if (delivery.missed !== this.link.patience) continue;
      this.link.log('Dropped a job, since its run has gone.');
      delivery.cancel();
    }
  }

  private leaveIfIdle(): void {
    const { idleSeconds = Infinity } = this.options;
    const hasRedis = this.link.redis.status === 'ready';
    if (hasRedis && this.deliveries.size > 0) this.lastBusy = performance.now();
    if (performance.now() - this.lastBusy <= 1000 * idleSeconds) return;
    this.link.log(`Leaving after ${idleSeconds} s with no ${hasRedis ? 'job' : 'Redis'}.`);
    this.ending.abort();
  }
}

export async function workOnQueue(options: QueueWorkerOptions): Promise<void> {
  const { worker, workers, cache = tmpdir() } = options;
  const local = createLocalExecutor({ worker, workers });
  const scratch = await createStaging(cache).catch(({ code }: NodeJS.ErrnoException) => {
    throw new InputError(`Cannot write to ${cache} (${code}). Choose another cache folder.`);
  });
  try {
    await new Shift(await Link.open('workers', options), local, scratch, options).run();
  } finally {
    await local.close();
    await removeFolder(scratch);
  }
}
