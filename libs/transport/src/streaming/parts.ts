import type { Shift, Tally } from './shifter.js';

/**
 * Shifts the fields that add up to one moment of a ray, such as the solver's nodes in p. A hard node is
 * far steeper than their sum, and the bounds on its flux would move the energy otherwise than in a
 * run with one field. So the sum is shifted too, and the parts are scaled to it in each cell.
 */
export function shiftParts(shift: Shift, parts: readonly Float32Array[], factor: number): Tally {
  if (parts.length === 1) return shift(parts[0], factor);
  const { length } = parts[0];
  const [whole, shifted] = [new Float32Array(length), new Float32Array(length)];
  for (const part of parts) {
    for (let cell = 0; cell < length; cell++) whole[cell] += part[cell];
    shift(part, factor);
    for (let cell = 0; cell < length; cell++) shifted[cell] += part[cell];
  }
  const sums = shift(whole, factor);
  const scales = whole.map((value, cell) => (shifted[cell] > 0 ? value / shifted[cell] : 0));
  for (const part of parts) for (let cell = 0; cell < length; cell++) part[cell] *= scales[cell];
  return sums;
}
