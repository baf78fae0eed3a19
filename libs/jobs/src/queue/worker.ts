import { once } from 'node:events';
import { hostname, tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '@ektlab/base';
import { Worker, type Job as BullJob } from 'bullmq';
import type { Executor } from '../executor.js';
import { createStaging, removeFolder } from '../files.js';
import { createLocalExecutor } from '../local/executor.js';
import type { QueueWorkerOptions } from '../options.js';
import { unlessAborted } from '../unless-aborted.js';
import { createFileCache } from './cache.js';
import { Delivery } from './delivery.js';
import { Link } from './link.js';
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
async function stay(local: Executor, scratch: string, options: QueueWorkerOptions): Promise<void> {
  const { version, idleSeconds = Infinity, signal = new AbortController().signal } = options;
  const link = await Link.open('workers', options);
  const cache = createFileCache(options.cache ?? join(scratch, 'cache'), scratch);
  const deliveries = new Map<string, Delivery>();
  const turns = new Turns();
  const ending = new AbortController();
  const slots = local.capacity();
  let coordinators = new Set<string>();
  let lastBusy = performance.now();
  let refusal: Error | undefined;

  function handBack(delivery: Delivery): void {
    delivery.post({ type: 'release' });
    delivery.cancel();
  }

  async function lookForCoordinators(): Promise<void> {
    const holding = [...deliveries.values()].map(({ ticket, id }) => ({ ticket, delivery: id }));
    const self: WorkerMember = { id: link.id, version, host: hostname(), slots, holding };
    const all = await link.announce(self);
    coordinators = new Set(all.filter((x) => x.version === version).map(({ id }) => id));
    if (all.length === 0 || coordinators.size > 0 || deliveries.size > 0) return;
    refusal = new InputError(
      `This worker has version ${version}, but the run on Redis at ${link.address} has ${all[0].version}. Install the same version on both.`,
    );
    ending.abort();
  }

  async function take({ id: ticket = '', data }: BullJob<TicketData>): Promise<void> {
    const delivery = new Delivery(link, ticket, data.coordinator);
    if (ending.signal.aborted) return handBack(delivery);
    deliveries.set(delivery.id, delivery);
    // Announced before it is claimed, so that even a job that kills us at once is blamed.
    await lookForCoordinators().catch(link.warn);
    // The ticket of a run that has died. If it lives after all, it issues another.
    if (!coordinators.has(data.coordinator)) delivery.cancel();
    await turns.take(data.alone, () => perform(delivery, local, cache, scratch));
    deliveries.delete(delivery.id);
    lastBusy = performance.now();
  }

  link.listen((mail: ToWorker) => deliveries.get(mail.delivery)?.receive(mail));
  void link.repeat(link.period, async () => {
    await lookForCoordinators();
    for (const delivery of deliveries.values()) {
      delivery.missed = coordinators.has(delivery.coordinator) ? 0 : delivery.missed + 1;
      if (delivery.missed !== link.patience) continue;
      link.log('Dropped a job, since its run has gone.');
      delivery.cancel();
    }
  });
  const idleTimer = setInterval(() => {
    const hasRedis = link.redis.status === 'ready';
    if (hasRedis && deliveries.size > 0) lastBusy = performance.now();
    if (performance.now() - lastBusy <= 1000 * idleSeconds) return;
    link.log(`Leaving after ${idleSeconds} s with no ${hasRedis ? 'job' : 'Redis'}.`);
    ending.abort();
  }, link.period);
  const drawer = new Worker<TicketData>(queueName(version), take, {
    connection: link.redis,
    prefix: PREFIX,
    concurrency: slots,
    runRetryDelay: link.period,
    // The coordinator replaces the ticket of a dead worker. BullMQ need only throw it away.
    maxStalledCount: 0,
  }).on('error', link.warn);
  link.log(`Taking jobs from Redis at ${link.address}, ${slots} at a time.`);

  await unlessAborted(once(ending.signal, 'abort'), signal).catch(() => ending.abort());
  clearInterval(idleTimer);
  // Without Redis, a graceful close would wait for ever to mark the tickets as done.
  const closed = drawer.close(link.redis.status !== 'ready');
  deliveries.forEach(handBack);
  await turns.settled();
  await link.briefly(closed);
  await link.close({ linger: refusal !== undefined });
  if (refusal) throw refusal;
}

export async function workOnQueue(options: QueueWorkerOptions): Promise<void> {
  const { worker, workers, cache = tmpdir() } = options;
  const local = createLocalExecutor({ worker, workers });
  const scratch = await createStaging(cache).catch(({ code }: NodeJS.ErrnoException) => {
    throw new InputError(`Cannot write to ${cache} (${code}). Choose another cache folder.`);
  });
  try {
    await stay(local, scratch, options);
  } finally {
    await local.close();
    await removeFolder(scratch);
  }
}
