import { parseOptions } from '@ektlab/base/parse';
import { z } from 'zod';
import {
  directionsSchema,
  hasResult,
  lossOf,
  trialsSchema,
  type Direction,
  type FrozenTrial,
} from './frozen-trial.js';

const frontArguments = z.object({ trials: trialsSchema(), directions: directionsSchema });

function dominates(a: readonly number[], b: readonly number[]): boolean {
  return a.every((loss, i) => loss <= b[i]) && a.some((loss, i) => loss < b[i]);
}

function compareInOrder(a: readonly number[], b: readonly number[]): number {
  const first = a.findIndex((loss, i) => loss !== b[i]);
  return first < 0 ? 0 : a[first] - b[first];
}

/** The complete trials that no other dominates, from the best in the first objective on. */
export function paretoFront<T extends FrozenTrial>(
  trials: readonly T[],
  directions: readonly Direction[],
): T[] {
  parseOptions('paretoFront', frontArguments, { trials, directions });
  const sorted = trials
    .filter(hasResult)
    .map((trial) => ({ trial, losses: directions.map((way, i) => lossOf(trial.values?.[i], way)) }))
    .sort((a, b) => compareInOrder(a.losses, b.losses));
  const front: typeof sorted = [];
  // In this order, only an earlier trial can dominate, and the latest is the likeliest to.
  for (const next of sorted) {
    if (!front.findLast(({ losses }) => dominates(losses, next.losses))) front.push(next);
  }
  return front.map(({ trial }) => trial);
}

/** A front with its loneliest trials first, by the crowding distance of NSGA-II. */
export function byIsolation(front: readonly FrozenTrial[], objectives: number): FrozenTrial[] {
  const entries = front.map((trial) => ({ trial, values: trial.values ?? [], distance: 0 }));
  for (let i = 0; i < objectives && entries.length > 0; i++) {
    entries.sort((a, b) => a.values[i] - b.values[i]);
    const span = entries[entries.length - 1].values[i] - entries[0].values[i] || 1;
    entries.forEach((entry, place) => {
      const [below, above] = [entries[place - 1], entries[place + 1]];
      entry.distance += below && above ? (above.values[i] - below.values[i]) / span : objectives;
    });
  }
  return entries.sort((a, b) => b.distance - a.distance).map(({ trial }) => trial);
}
