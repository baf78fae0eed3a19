import { usableCores } from '@ektlab/base';
import type { CollisionModel } from '../collisions/collisions.js';
import { rayCount, type RayFan } from '../rays/rays.js';
import { pacingOf } from '../formation/onset.js';
import { chunkCount, type Layout } from '../state/layout.js';
import { GROUP } from '../streaming/cell-buffer.js';
import type { Draft } from './draft.js';
import { bytesOfRun } from './memory.js';

/** A thread takes about as long to start as one channel takes for this many steps of a value. */
const LEAST_WORK_PER_THREAD = 1e7;
/** Fitting a cell's rays to its tensor takes about as long as this many steps. */
const FIT_STEPS = 20;
/** A shift with no collisions after it, as in a trial, takes about this share of a step. */
const SHIFT_STEPS = 0.2;

/** A run's layout, the threads that are worth starting, and its memory. It refuses a run that does not fit. */
export function layOut(
  draft: Draft,
  collisions: CollisionModel,
  { fan, shifts, steps }: { fan: RayFan; shifts: number; steps: number },
): { layout: Layout; workers: number; bytes: number } {
  const { plasma, channels, rate, slow } = collisions;
  const { event, window, peak, outline, options } = draft;
  const { times, workers: most = usableCores() } = options;
  const { places } = window;
  // An odd number of groups spreads over the cache's sets. It must not depend on the threads.
  const chunk = GROUP * (slow ? 1 : Math.min(Math.floor(places / GROUP / 32), 63) | 1);
  const fromTensor = 'tensor' in event;
  const run = { ...outline, plasma, fan };
  const pacing = pacingOf(collisions, outline.since !== undefined);
  const layout = { run, window, channels, shifts, peak, chunk, fromTensor, pacing };
  const species = plasma.species.length;
  const perStep = species * (channels.length / species) ** 3;
  const flights = rate > 0 ? steps : steps * shifts * SHIFT_STEPS;
  const passes = perStep * (flights + times.length) + (fromTensor ? FIT_STEPS : 0);
  const worthwhile = Math.ceil((places * rayCount(fan) * passes) / LEAST_WORK_PER_THREAD);
  const workers = Math.min(most, worthwhile, chunkCount(layout));
  return { layout, workers, bytes: bytesOfRun(draft, layout, workers) };
}
