// The coordinator holds the truth, and Redis nothing that cannot be made again. BullMQ deals out
// tickets. A worker that draws one calls the coordinator to claim the job, fetch its files, pass
// on its messages and hand in its result. Calls are numbered, and repeated until answered.
import type { PackedError } from '@ektlab/base';
import type { Hashes } from '../files.js';

export const PREFIX = 'ektlab';

/** Each version has a queue of its own, so no job ever reaches a worker of another. */
export function queueName(version: string): string {
  return `jobs-${encodeURIComponent(version)}`;
}

/** The data of a BullMQ job. */
export interface TicketData {
  coordinator: string;
  /** Run it with no other job on the worker, so that a death can be blamed on it. */
  alone: boolean;
}

export type Request =
  /** Answered with the job. */
  | { type: 'claim' }
  /** Answered with the next chunk of an input file, which is short at the file's end. */
  | { type: 'read'; name: string; offset: number }
  | { type: 'write'; name: string; offset: number; bytes: Uint8Array }
  | { type: 'message'; message: unknown; hashes: Hashes }
  | { type: 'done'; value: unknown; hashes: Hashes }
  | { type: 'failed'; error: PackedError }
  /** The worker is leaving, and another should take the job. */
  | { type: 'release' };

/** A delivery is one drawing of a ticket. Only the first to claim the ticket is heard. */
export interface Call {
  worker: string;
  ticket: string;
  delivery: string;
  number: number;
  request: Request;
}

export type ToWorker =
  | { type: 'answer'; delivery: string; number: number; answer: unknown }
  | { type: 'cancel'; delivery: string };

/** What each side announces of itself. `id` and `version` must keep their meaning for ever. */
export interface Member {
  id: string;
  version: string;
}

export interface WorkerMember extends Member {
  host: string;
  slots: number;
  holding: { ticket: string; delivery: string }[];
}
