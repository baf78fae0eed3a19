import type { Lattice } from '@ektlab/transport';

/**
 * The cells that two lattices share, if one is the other grown equally on each side. Their centres may
 * be half a cell apart, which is only a convention of the file that was read.
 */
export function commonCells(a: Lattice, b: Lattice): Lattice | undefined {
  function axis(count: 'nx' | 'ny', step: 'dx' | 'dy', start: 'x0' | 'y0'): number | undefined {
    const margin = (a[count] - b[count]) / 2;
    const isAligned =
      Number.isInteger(margin) &&
      Math.abs(a[step] / b[step] - 1) < 1e-4 &&
      Math.abs((b[start] - a[start]) / a[step] - margin) < 0.51;
    return isAligned ? a[start] + Math.max(margin, 0) * a[step] : undefined;
  }
  const [x0, y0] = [axis('nx', 'dx', 'x0'), axis('ny', 'dy', 'y0')];
  if (x0 === undefined || y0 === undefined) return undefined;
  return { ...a, nx: Math.min(a.nx, b.nx), ny: Math.min(a.ny, b.ny), x0, y0 };
}

/** A [y][x] field on the middle `part` of its lattice. */
export function cropped(values: ArrayLike<number>, whole: Lattice, part: Lattice): number[] {
  const [left, below] = [(whole.nx - part.nx) / 2, (whole.ny - part.ny) / 2];
  return Array.from(
    { length: part.nx * part.ny },
    (_, cell) => values[(below + Math.floor(cell / part.nx)) * whole.nx + left + (cell % part.nx)],
  );
}
