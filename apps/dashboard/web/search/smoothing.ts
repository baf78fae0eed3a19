/** A value at a place in the unit square. */
interface Spot {
  readonly x: number;
  readonly y: number;
  readonly value: number;
}

/** The middles of `side` equal cells of the unit interval. */
export function cellCentres(side: number): number[] {
  return Array.from({ length: side }, (_, cell) => (cell + 0.5) / side);
}

/**
 * The mean of the spots' values around the middle of each of `side`² cells, row by row, weighted by a
 * Gaussian with these widths. It stays within their range, even far from all of them.
 */
export function smoothed(
  spots: readonly Spot[],
  side: number,
  widths: { readonly x: number; readonly y: number },
): number[] {
  // The floor keeps the product of two weights above zero.
  const weightsAlong = (axis: 'x' | 'y'): Float64Array[] =>
    cellCentres(side).map((centre) =>
      Float64Array.from(
        spots.map((spot) => Math.exp(-0.5 * ((spot[axis] - centre) / widths[axis]) ** 2) + 1e-150),
      ),
    );
  const columns = weightsAlong('x');
  return weightsAlong('y').flatMap((row) =>
    columns.map((column) => {
      let [sum, total] = [0, 0];
      for (let at = 0; at < spots.length; at++) {
        const weight = row[at] * column[at];
        sum += weight * spots[at].value;
        total += weight;
      }
      return sum / total;
    }),
  );
}
