/** A file on this machine, with the SHA-256 of its bytes in hexadecimal. */
export interface JobFile {
  path: string;
  hash: string;
  /** For a file that no other job needs, such as a checkpoint. A worker then keeps no copy of it. */
  isTransient?: boolean;
}

/** The files that a job needs, by the names that its handler knows them by. */
export type JobFiles = Record<string, JobFile>;

/**
 * A piece of work that depends on nothing but `input` and `files`, so that it can be run again.
 * Inputs, values, messages and replies are structured clones: NaN and typed arrays survive.
 */
export interface Job {
  /** The name of its handler. */
  kind: string;
  input: unknown;
  files?: JobFiles;
  /** The memory that it needs. It waits until that fits beside the other jobs of its machine. */
  bytes?: number;
}

/** Where a job's files go, and who hears its messages. */
export interface RunOptions<Message = unknown> {
  /** Where the job's files arrive, each whole or not at all. It is made if need be. */
  outputFolder: string;
  /**
   * Answers the handler's `send`, once the files sent with the message have arrived.
   * A job that is retried sends its messages again. A throw fails the job.
   */
  onMessage?(message: Message, files: JobFiles): unknown;
  /** Stops the job at once. `run` then rejects with the signal's reason. */
  signal?: AbortSignal;
}

/** A job's value, and the files that it wrote. */
export interface JobResult<Value = unknown> {
  value: Value;
  /** All that the handler left in its output folder, by relative path with `/`. */
  files: JobFiles;
}

/** Runs jobs, in local processes or through a queue. */
export interface Executor {
  /**
   * Runs a job when a worker is free. It rejects with the handler's error, which is not retried,
   * or with a `WorkerCrashError` if every attempt killed its worker.
   */
  run<Value = unknown, Message = unknown>(
    job: Job,
    options: RunOptions<Message>,
  ): Promise<JobResult<Value>>;
  /** How many jobs it is worth having under way now: at least one. */
  capacity(): number;
  /** Stops every job and frees what the executor holds. */
  close(): Promise<void>;
}

/** What a handler gets beside its input: its files, and ways to report. */
export interface JobContext {
  /** Local paths of the job's files, and of those that earlier attempts sent, to be read only. */
  files: Record<string, string>;
  /** An empty folder for this attempt's files. */
  outputFolder: string;
  /** The cores that it may use: one, or more if its `bytes` leave no room for a job on each. */
  cores: number;
  /**
   * Calls the coordinator's `onMessage` and gives its reply. `files` names files of `outputFolder`
   * to deliver with the message, such as a checkpoint. A retry finds them among its `files`.
   */
  send<Reply = unknown>(message: unknown, files?: readonly string[]): Promise<Reply>;
}

/** A worker's function for each kind of job. */
export type JobHandlers = Record<string, (input: never, context: JobContext) => unknown>;
