/** A map shows one plane of an event. The server and the page find it in the same way. */
import type { Lattice } from '@ektlab/transport';
import {
  hasSlices,
  nearestSlice,
  planeOf,
  roundedPlace,
  slicePlaces,
} from '@ektlab/transport/slices';

/** A slice at this z, which is η under expansion, or the x-z plane at this y. */
export interface Cut {
  readonly axis: 'y' | 'z';
  readonly at: number;
}

/** Of a step. Places that are closer than this differ only by rounding. */
const ROUNDING = 1e-6;

/** The lattice turned so that the planes across this axis are its slices. */
function slicedAlong(lattice: Lattice, axis: Cut['axis']): Required<Lattice> {
  const { ny, dy, y0, nz = 1, dz = 1, z0 = 0 } = lattice;
  if (axis === 'z') return { ...lattice, nz, dz, z0 };
  return { ...lattice, ny: nz, dy: dz, y0: z0, nz: ny, dz: dy, z0: y0 };
}

export function isSliced({ lattice }: { readonly lattice: Lattice }): boolean {
  return hasSlices(lattice);
}

/** The centres of the cells along an axis, without their rounding errors. */
export function placesAlong(lattice: Lattice, axis: Cut['axis']): number[] {
  return slicePlaces(slicedAlong(lattice, axis)).map(roundedPlace);
}

export function nearestPlane(lattice: Lattice, { axis, at }: Cut): number {
  return nearestSlice(slicedAlong(lattice, axis), at);
}

/** Whether the cut goes through the lattice. A boost-invariant event is the same on every slice. */
export function reaches(lattice: Lattice, cut: Cut): boolean {
  if (!hasSlices(lattice)) return cut.axis === 'z';
  const { dz, z0 } = slicedAlong(lattice, cut.axis);
  return Math.abs((cut.at - z0) / dz - nearestPlane(lattice, cut)) <= 0.5 + ROUNDING;
}

/** Where the plane lies that is shown for a cut. */
export function placeOfPlane(lattice: Lattice, cut: Cut): number {
  if (!hasSlices(lattice)) return cut.at;
  return placesAlong(lattice, cut.axis)[nearestPlane(lattice, cut)];
}

/** The cells of a plane. In an x-z plane, the slices stand in the place of y. */
export function latticeOfPlane(lattice: Lattice, { axis }: Cut): Lattice {
  return planeOf(slicedAlong(lattice, axis));
}
