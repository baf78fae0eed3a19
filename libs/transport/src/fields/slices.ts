// A lattice's slices along the beam. A 2+1D lattice counts as one slice, at 0.
// The dashboard's page imports this file, which must therefore need nothing of Node.
import type { Lattice } from './lattice.js';

/** Slices that are this much of a step nearer than another are as near, but for rounding. */
const TIE = 1e-6;

export function hasSlices(lattice: Lattice): lattice is Required<Lattice> {
  return lattice.nz !== undefined;
}

/** One slice stands for an endless event, whether or not its lattice gives it a place. */
export function hasSeveralSlices(lattice: Lattice): lattice is Required<Lattice> {
  return hasSlices(lattice) && lattice.nz > 1;
}

/** The 2+1D lattice of any one slice. */
export function planeOf({ nx, ny, dx, dy, x0, y0 }: Lattice): Lattice {
  return { nx, ny, dx, dy, x0, y0 };
}

/** The η of each slice, or its z in a box. */
export function slicePlaces({ nz = 1, dz = 1, z0 = 0 }: Lattice): number[] {
  return Array.from({ length: nz }, (_, slice) => z0 + slice * dz);
}

/** A place without the last digits of a sum of steps, which would turn a 0 into 1e-16. */
export function roundedPlace(place: number): number {
  return Number(place.toFixed(10)) || 0;
}

/** The index of the slice nearest to a place. Of two that are as near, it is the later. */
export function nearestSlice({ nz = 1, dz = 1, z0 = 0 }: Lattice, place = 0): number {
  return Math.min(Math.max(Math.round((place - z0) / dz + TIE), 0), nz - 1);
}

/** A view of one slice of a field. */
export function sliceOfField<Field extends Float64Array | Uint8Array>(
  { nx, ny }: Lattice,
  field: Field,
  slice: number,
): Field {
  return field.subarray(slice * nx * ny, (slice + 1) * nx * ny) as Field;
}
