import type { PackedError } from '@ektlab/base';
import type { Hashes } from '../files.js';

export interface Assignment {
  type: 'start';
  kind: string;
  input: unknown;
  files: Record<string, string>;
  cores: number;
  /** An empty folder, which the coordinator removes afterwards. */
  staging: string;
}

export type ToChild = Assignment | { type: 'reply'; id: number; reply: unknown };

/** `hashes` lists finished files in `folder`, for the coordinator to move. */
export type FromChild =
  | { id: number; message: unknown; folder: string; hashes: Hashes }
  | { value: unknown; folder: string; hashes: Hashes }
  | { error: PackedError };

/** The variable that holds the coordinator's process id. */
export const COORDINATOR_PID = 'EKTLAB_COORDINATOR_PID';
