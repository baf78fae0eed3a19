/** A map shows one plane of an event. The server and the page find it in the same way. */
import type { Lattice } from '@ektlab/transport';

/** A slice at this z, which is η under expansion, or the x-z plane at this y. */
export interface Cut {
  readonly axis: 'y' | 'z';
  readonly at: number;
}

/** Of a step. Places that are closer than this differ only by rounding. */
const ROUNDING = 1e-6;

function axisOf(lattice: Lattice, axis: Cut['axis']): Record<'cells' | 'step' | 'start', number> {
  const { ny, dy, y0, nz = 1, dz = 1, z0 = 0 } = lattice;
  return axis === 'y' ? { cells: ny, step: dy, start: y0 } : { cells: nz, step: dz, start: z0 };
}

export function isSliced({ lattice }: { readonly lattice: Lattice }): boolean {
  return lattice.nz !== undefined;
}

/** The centres of the cells along an axis, without their rounding errors. */
export function placesAlong(lattice: Lattice, axis: Cut['axis']): number[] {
  const { cells, step, start } = axisOf(lattice, axis);
  return Array.from({ length: cells }, (_, at) => Number((start + at * step).toFixed(9)) || 0);
}

/** Of two planes that are as near it is the later, as for the observables of `transport`. */
export function nearestPlane(lattice: Lattice, { axis, at }: Cut): number {
  const { cells, step, start } = axisOf(lattice, axis);
  return Math.min(Math.max(Math.round((at - start) / step + ROUNDING), 0), cells - 1);
}

/** Whether the cut goes through the lattice. A boost-invariant event is the same on every slice. */
export function reaches(lattice: Lattice, cut: Cut): boolean {
  if (!isSliced({ lattice })) return cut.axis === 'z';
  const { step, start } = axisOf(lattice, cut.axis);
  return Math.abs((cut.at - start) / step - nearestPlane(lattice, cut)) <= 0.5 + ROUNDING;
}

/** Where the plane lies that is shown for a cut. */
export function placeOfPlane(lattice: Lattice, cut: Cut): number {
  if (!isSliced({ lattice })) return cut.at;
  return placesAlong(lattice, cut.axis)[nearestPlane(lattice, cut)];
}

/** The cells of a plane. In an x-z plane, the slices stand in the place of y. */
export function latticeOfPlane(lattice: Lattice, { axis }: Cut): Lattice {
  const { nx, dx, x0 } = lattice;
  const { cells, step, start } = axisOf(lattice, axis === 'z' ? 'y' : 'z');
  return { nx, ny: cells, dx, dy: step, x0, y0: start };
}
