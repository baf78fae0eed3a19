import { InputError, rounded, usableMemory } from '@ektlab/base';
import type { Lattice } from '../fields/lattice.js';

/** Node with this package loaded, and each further thread. */
const BASE_BYTES = 100e6;
export const THREAD_BYTES = 30e6;
/** A frame holds two tensors, e, u and a share in double precision, and a flag. */
const FRAME_BYTES_PER_CELL = 19 * 8 + 1;

/** What a run takes without its rays: the event, and a frame for each time. */
export function frameBytes({ nx, ny }: Pick<Lattice, 'nx' | 'ny'>, times: number): number {
  return BASE_BYTES + nx * ny * (times + 0.5) * FRAME_BYTES_PER_CELL;
}

export function assertFits(run: string, bytes: number, limit = usableMemory()): void {
  if (bytes <= limit) return;
  const [needed, there] = [bytes, limit].map((size) => rounded(size / 1e9, 3));
  throw new InputError(
    `${run} needs about ${needed} GB of memory, and there are ${there} GB. Use fewer cells, times or azimuths, or a fixed grid.`,
  );
}

/** Refuses, before anything is allocated, a lattice whose results alone would not fit in memory. */
export function assertLatticeFits(
  lattice: Pick<Lattice, 'nx' | 'ny'>,
  times: number,
  limit?: number,
): void {
  const run = `Even without its rays, a run on ${lattice.nx} × ${lattice.ny} cells`;
  assertFits(run, frameBytes(lattice, times), limit);
}
