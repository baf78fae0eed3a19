/** Where a Redis queue is, and how to reach it. */
export interface QueueOptions {
  /** `redis://[[user]:password@]host[:port][/database]`, or `rediss://` for TLS. */
  url: string;
  /** Accepts a Redis beyond loopback that needs no password, where anyone can forge results. */
  allowOpenQueue?: boolean;
  /** Of the code that makes and handles the jobs. Only equal versions work together. */
  version: string;
  /** How long the other side may be silent before it is taken for dead. 20 by default. */
  leaseSeconds?: number;
  /** Takes news for the user, by default to stderr. No line holds a password. */
  log?(line: string): void;
}

/** The options of a worker that takes jobs from a queue. */
export interface QueueWorkerOptions extends QueueOptions {
  /** A script that calls `serveJobs`. */
  worker: URL;
  /** How many jobs run at once; by default one for each core. */
  workers?: number;
  /** A folder that keeps fetched files for later workers. Without it they go with this one. */
  cache?: string;
  /** Leave after this long with no job, or with no Redis. */
  idleSeconds?: number;
  /** Hand the running jobs back, and leave. */
  signal?: AbortSignal;
}
