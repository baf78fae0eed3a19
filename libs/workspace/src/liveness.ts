// The store says `running` of whatever has begun and not ended. Whether it still runs is told here.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  isLocked,
  isOnSharedDisk,
  type ExperimentRecord,
  type StoreReader,
  type TrialRecord,
  type TrialState,
} from '@ektlab/tracking';
import { lockFile } from './layout.js';

/** A coordinator shows life this often. Where its lock cannot tell, five missed beats do. */
export const HEARTBEAT_MS = 2000;

/** An `interrupted` trial has lost its run, and starts again with the next. */
export type CurrentState = TrialState | 'interrupted';

/**
 * The lock tells of a kill at once. But that of another host may not show on this one, and a program
 * that writes to the store by itself takes none.
 */
export function isAlive(folder: string, { name, heartbeatAt }: ExperimentRecord): boolean {
  if (heartbeatAt === null) return false;
  const lock = join(folder, lockFile(name));
  return !existsSync(lock) || isOnSharedDisk(lock)
    ? Date.now() - heartbeatAt < 5 * HEARTBEAT_MS
    : isLocked(lock);
}

/** Gives the state of an experiment's trials. One runs only if the run under way has started it. */
export function currentStates(
  { folder, store }: { readonly folder: string; readonly store: StoreReader },
  experimentId: number,
): (trial: TrialRecord) => CurrentState {
  const experiment = store.experiments().find(({ id }) => id === experimentId);
  const [latest] = store.runsSince(experimentId, Infinity);
  const since = experiment && isAlive(folder, experiment) ? latest.startedAt : Infinity;
  return ({ state, startedAt, resumedAt }) =>
    state === 'running' && (resumedAt ?? startedAt) < since ? 'interrupted' : state;
}
