// The peak memory of a run, and the refusal of one that cannot fit.
import { InputError, rounded, usableMemory } from '@ektlab/base';
import { axesOf, cellCount, shapeOf, type Axis, type Lattice } from '../fields/lattice.js';
import { hasSeveralSlices } from '../fields/slices.js';
import { EVEN_COMPONENTS, TENSOR_COMPONENTS } from '../fields/tensor.js';
import { rayCount } from '../rays/rays.js';
import { fieldCount, measuredComponents, type Layout } from '../state/layout.js';
import { cellBufferBytes } from '../streaming/cell-buffer.js';
import { shifterBytes } from '../streaming/shifter.js';
import type { Draft } from './draft.js';

/** Node with this package loaded, and each thread's heap. */
const BASE_BYTES = 100e6;
const THREAD_BYTES = 30e6;
/** A thread streams in WebAssembly, where a field and its tables must stay well below 2 GiB. */
const MOST_CELLS = 2 ** 27;

/** A frame holds two tensors, e, u and a share for each species in double precision, and a flag. */
function frameBytes(axes: readonly Axis[], components: number, species = 1): number {
  const flow = components > EVEN_COMPONENTS.length ? 4 : 3;
  return cellCount(axes) * (8 * (2 * components + 1 + flow + species) + 1);
}

function gigabytes(bytes: number): string {
  return `${rounded(bytes / 1e9, 3)} GB`;
}

function assertFits(run: string, bytes: number, limit: number, advice: string): void {
  if (bytes <= limit) return;
  throw new InputError(
    `${run} needs about ${gigabytes(bytes)} of memory, and there are ${gigabytes(limit)}. ${advice}`,
  );
}

function cellsOf(lattice: Lattice): string {
  return hasSeveralSlices(lattice) ? 'cells, slices' : 'cells';
}

function assertAddressable(axes: readonly Axis[], cells: number): void {
  if (cells <= MOST_CELLS) return;
  throw new InputError(
    `A run on ${shapeOf(axes)} cells is past the limit of ${MOST_CELLS} cells. Use fewer cells, or a fixed grid.`,
  );
}

/** Refuses, before anything is allocated, a lattice whose results alone would not fit in memory. */
export function assertLatticeFits(lattice: Lattice, times: number, limit = usableMemory()): void {
  const axes = axesOf(lattice);
  const { length } = hasSeveralSlices(lattice) ? TENSOR_COMPONENTS : EVEN_COMPONENTS;
  assertFits(
    `Even without its rays, a run on ${shapeOf(axes)} cells`,
    BASE_BYTES + times * frameBytes(axes, length),
    limit,
    `Use fewer ${cellsOf(lattice)} or times, or a fixed grid.`,
  );
  assertAddressable(axes, cellCount(axes));
}

/** The peak memory of a run with this layout on so many threads. It refuses one that does not fit. */
export function bytesOfRun(draft: Draft, layout: Layout, workers: number): number {
  const { axes, options } = draft;
  const { lattice } = draft.event;
  const { times, frameSets = 1, memoryLimit = usableMemory() } = options;
  const { run, window, chunk, fromTensor } = layout;
  const [fields, species] = [fieldCount(layout), run.plasma.species.length];
  const components = measuredComponents(layout).length;
  // The event is held as it was given, and on the grown lattice.
  const event = 2 * 8 * cellCount(axes) * ((fromTensor ? components : 0) + species);
  const frames = frameSets * times.length * frameBytes(axes, components, species);
  const rays = window.places * (4 * fields + 8 * (components + 1 + species));
  const threads = workers * (THREAD_BYTES + shifterBytes(window) + cellBufferBytes(fields, chunk));
  const bytes = BASE_BYTES + event + frames + rays + threads;
  assertFits(
    `A run on ${shapeOf(axes)} cells with ${rayCount(run.fan)} rays`,
    bytes,
    memoryLimit,
    `The rays take ${gigabytes(rays)} of that, and the results ${gigabytes(frames)}. ` +
      `Use fewer ${cellsOf(lattice)}, times or azimuths, a larger polar step, or a fixed grid.` +
      (hasSeveralSlices(lattice) ? ' Or run one slice alone, as a boost-invariant event.' : ''),
  );
  assertAddressable(axes, window.places);
  return bytes;
}
