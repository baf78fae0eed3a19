/**
 * A shift along one axis, by whole cells and then by a fraction α of one. For the fraction, each
 * cell hands a flux to the next, so the sum is kept. The flux is that of the quartic through five
 * cells, which makes the shift Lagrange's interpolation of degree 5. It is held between α³ and
 * 1 − (1 − α)³ of the cell's own content, so that no cell is emptied. Those bounds act only where
 * neighbours differ by a factor of ten or more.
 */
export interface Stencil {
  readonly direction: 1 | -1;
  readonly whole: number;
  /** Of the cells from two behind to two ahead. */
  readonly weights: Float64Array;
  readonly least: number;
  readonly most: number;
}

/** The faces of the five cells. The giving cell lies between 0 and 1. */
const [FIRST_FACE, LAST_FACE] = [-2, 3];

function lagrange(face: number, x: number): number {
  let value = 1;
  for (let at = FIRST_FACE; at <= LAST_FACE; at++) {
    if (at !== face) value = (value * (x - at)) / (face - at);
  }
  return value;
}

/** `distance` is in cells, and has a sign. */
export function stencilOf(distance: number): Stencil {
  const whole = Math.floor(Math.abs(distance));
  const fraction = Math.abs(distance) - whole;
  // The flux is the running sum at the face 1, less its interpolant at 1 − α.
  const weights = new Float64Array(LAST_FACE - FIRST_FACE);
  for (let face = FIRST_FACE + 1; face <= LAST_FACE; face++) {
    const weight = Number(face === 1) - lagrange(face, 1 - fraction);
    for (let cell = 0; cell < face - FIRST_FACE; cell++) weights[cell] += weight;
  }
  return {
    direction: distance < 0 ? -1 : 1,
    whole,
    weights,
    least: fraction ** 3,
    most: 1 - (1 - fraction) ** 3,
  };
}
