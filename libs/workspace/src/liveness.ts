// The store says `running` of whatever has begun and not ended. Whether it still runs is told here.
import { join } from 'node:path';
import {
  isLocked,
  isOnSharedDisk,
  type ExperimentRecord,
  type StoreReader,
  type TrialRecord,
  type TrialState,
} from '@ektlab/tracking';
import { lockFile, STORE_FILE } from './layout.js';

/** A coordinator shows life this often. On a shared disk it counts as gone after five missed beats. */
export const HEARTBEAT_MS = 2000;

/** An `interrupted` trial has lost its run, and starts again with the next. */
export type CurrentState = TrialState | 'interrupted';

/** The lock tells of a kill at once, but that of another host may not show on this one. */
export function isAlive(folder: string, { name, heartbeatAt }: ExperimentRecord): boolean {
  if (heartbeatAt === null) return false;
  return isOnSharedDisk(join(folder, STORE_FILE))
    ? Date.now() - heartbeatAt < 5 * HEARTBEAT_MS
    : isLocked(join(folder, lockFile(name)));
}

/** Gives the state of an experiment's trials. One runs only if the run under way has started it. */
export function currentStates(
  { folder, store }: { readonly folder: string; readonly store: StoreReader },
  experimentId: number,
): (trial: TrialRecord) => CurrentState {
  const experiment = store.experiments().find(({ id }) => id === experimentId);
  const [latest] = store.runsSince(experimentId, Infinity);
  const since = experiment && isAlive(folder, experiment) ? latest.startedAt : Infinity;
  return ({ state, startedAt }) =>
    state === 'running' && startedAt < since ? 'interrupted' : state;
}
