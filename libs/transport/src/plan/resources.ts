import { InputError, rounded, usableCores, usableMemory } from '@ektlab/base';
import type { CollisionModel } from '../collisions/collisions.js';
import { axesOf, cellCount, shapeOf, type Axis, type Lattice } from '../fields/lattice.js';
import { EVEN_COMPONENTS } from '../fields/tensor.js';
import { rayCount, type RayFan } from '../rays/rays.js';
import { chunkCount, fieldCount, measuredComponents, type Layout } from '../state/layout.js';
import { GROUP } from '../streaming/cell-buffer.js';
import type { Draft } from './draft.js';

/** Node with this package loaded, and each further thread. */
const BASE_BYTES = 100e6;
const THREAD_BYTES = 30e6;
/** A thread takes about as long to start as one channel takes for this many steps of a value. */
const LEAST_WORK_PER_THREAD = 1e7;
/** Fitting a cell's rays to its tensor takes about as long as this many steps. */
const FIT_STEPS = 20;

/** What a run takes without its rays: the event, and a frame for each time. */
function frameBytes(axes: readonly Axis[], times: number, components: number, species = 1): number {
  // A frame holds two tensors, e, u and a share for each species in double precision, and a flag.
  const perCell = 8 * (2 * components + axes.length + 2 + species) + 1;
  return BASE_BYTES + cellCount(axes) * (times + 0.5) * perCell;
}

function assertFits(run: string, bytes: number, limit = usableMemory()): void {
  if (bytes <= limit) return;
  const [needed, there] = [bytes, limit].map((size) => rounded(size / 1e9, 3));
  throw new InputError(
    `${run} needs about ${needed} GB of memory, and there are ${there} GB. Use fewer cells, times or azimuths, or a fixed grid.`,
  );
}

/** Refuses, before anything is allocated, a lattice whose results alone would not fit in memory. */
export function assertLatticeFits(lattice: Lattice, times: number, limit?: number): void {
  const axes = axesOf(lattice);
  const run = `Even without its rays, a run on ${shapeOf(axes)} cells`;
  assertFits(run, frameBytes(axes, times, EVEN_COMPONENTS.length), limit);
}

/** A run's layout, the threads that are worth starting, and its memory. It refuses a run that does not fit. */
export function layOut(
  { event, axes, window, peak, outline, options }: Draft,
  { plasma, channels, slow }: CollisionModel,
  { fan, shifts, steps }: { fan: RayFan; shifts: number; steps: number },
): { layout: Layout; workers: number; bytes: number } {
  const { times, workers: most = usableCores(), memoryLimit } = options;
  const { places } = window;
  // An odd number of groups spreads over the cache's sets. It must not depend on the threads.
  const chunk = GROUP * (slow ? 1 : Math.min(Math.floor(places / GROUP / 32), 63) | 1);
  const fromTensor = 'tensor' in event;
  const run = { ...outline, plasma, fan };
  const layout = { run, window, channels, shifts, peak, chunk, fromTensor };
  const [rays, fields] = [rayCount(fan), fieldCount(layout)];
  const components = measuredComponents(layout).length;
  const species = plasma.species.length;
  const perStep = species * (channels.length / species) ** 3;
  const passes = perStep * (steps + times.length) + (fromTensor ? FIT_STEPS : 0);
  const worthwhile = Math.ceil((places * rays * passes) / LEAST_WORK_PER_THREAD);
  const workers = Math.min(most, worthwhile, chunkCount(layout));
  const bytes =
    frameBytes(axes, times.length, components, species) +
    places * (4 * fields + 8 * (components + 1 + species)) +
    workers * (THREAD_BYTES + 4 * places + 4 * chunk * fields);
  assertFits(`A run on ${shapeOf(axes)} cells with ${rays} rays`, bytes, memoryLimit);
  return { layout, workers, bytes };
}
