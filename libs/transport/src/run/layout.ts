import { usableCores } from '@ektlab/base';
import type { CollisionModel, RunOutline } from '../collisions/collisions.js';
import { rangeOf } from '../fields/observables.js';
import { GROUP } from '../streaming/cell-block.js';
import { FIELD_BYTES, partsOf, type Layout } from './job.js';
import { assertFits, frameBytes, THREAD_BYTES } from './memory.js';
import { energyOf, type InitialEvent, type TransportOptions } from './options.js';
import { windowOf } from './window.js';

/** Cells that start with less than this share of the largest T^ττ do not widen the window. */
const NEGLIGIBLE = 1e-12;
/** A thread takes about as long to start as one channel takes for this many steps of a value. */
const LEAST_WORK_PER_THREAD = 1e7;
/** Fitting a cell's rays to its tensor takes about as long as this many steps. */
const FIT_STEPS = 20;

/** An odd number of groups spreads over the cache's sets. It must not depend on the threads. */
function blockCells(places: number, slow: boolean): number {
  return GROUP * (slow ? 1 : Math.min(Math.floor(places / GROUP / 32), 63) | 1);
}

export function layoutOf(
  event: InitialEvent,
  run: RunOutline,
  { powers, slow = false }: CollisionModel,
  { periodic, shifts }: Pick<Layout, 'periodic' | 'shifts'>,
): Layout {
  const { lattice } = event;
  const { peak } = rangeOf(energyOf(event));
  const window = windowOf(lattice, energyOf(event), NEGLIGIBLE * peak, run.to - run.from, periodic);
  const block = blockCells(window.pitch * window.height, slow);
  return {
    run,
    lattice,
    window,
    periodic,
    shifts,
    powers,
    peak,
    block,
    fromTensor: 'tensor' in event,
  };
}

/** The threads that are worth starting, and the memory. It refuses a run that does not fit. */
export function resourcesOf(
  layout: Layout,
  steps: number,
  { times, workers: most = usableCores(), memoryLimit }: TransportOptions,
): { workers: number; bytes: number } {
  const { lattice, window, block, powers, fromTensor } = layout;
  const rays = partsOf(layout, 'stream');
  const places = window.pitch * window.height;
  const passes = powers.length ** 3 * (steps + times.length) + (fromTensor ? FIT_STEPS : 0);
  const worthwhile = Math.ceil((places * rays * passes) / LEAST_WORK_PER_THREAD);
  const workers = Math.min(most, worthwhile, Math.ceil(places / block));
  const bytes =
    frameBytes(lattice, times.length) +
    places * (4 * rays * powers.length + FIELD_BYTES) +
    workers * (THREAD_BYTES + 4 * places + 4 * block * rays * powers.length);
  assertFits(`A run on ${lattice.nx} × ${lattice.ny} cells with ${rays} rays`, bytes, memoryLimit);
  return { workers, bytes };
}
