import { callback, knownAs, OPTION } from '@ektlab/base/parse';
import { z } from 'zod';

const SCRIPT = "Give a script, such as new URL('worker.js', import.meta.url)";

export const localExecutorOptions = z.strictObject({
  /** A script that calls `serveJobs`. */
  worker: knownAs(
    z.custom<URL | string>((value) => value instanceof URL || typeof value === 'string', SCRIPT),
    'script',
  ),
  /** How many jobs run at once, each in a process of its own; by default one for each core. */
  workers: OPTION.workers.optional(),
});

/** The options of `createLocalExecutor`. */
export type LocalExecutorOptions = z.input<typeof localExecutorOptions>;

export const queueOptions = z.strictObject({
  /** `redis://[[user]:password@]host[:port][/database]`, or `rediss://` for TLS. */
  url: knownAs(z.string(), 'queue', 'redis', 'connection'),
  /** Accepts a Redis beyond loopback that needs no password, where anyone can forge results. */
  allowOpenQueue: z.boolean().optional(),
  /** Of the code that makes and handles the jobs. Only equal versions work together. */
  version: z.string(),
  /** How long the other side may be silent before it is taken for dead. 20 by default. */
  leaseSeconds: z.number().positive().optional(),
  /** Takes news for the user, by default to stderr. No line holds a password. */
  log: callback<(line: string) => void>().optional(),
});

/** Where a Redis queue is, and how to reach it. */
export type QueueOptions = z.input<typeof queueOptions>;

export const queueWorkerOptions = z.strictObject({
  ...queueOptions.shape,
  ...localExecutorOptions.shape,
  /** A folder that keeps fetched files for later workers. Without it they go with this one. */
  cache: z.string().optional(),
  /** Leave after this long with no job, or with no Redis. */
  idleSeconds: knownAs(z.number().min(0), 'exitWhenIdle').optional(),
  /** Hand the running jobs back, and leave. */
  signal: OPTION.signal.optional(),
});

/** The options of a worker that takes jobs from a queue. */
export type QueueWorkerOptions = z.input<typeof queueWorkerOptions>;
