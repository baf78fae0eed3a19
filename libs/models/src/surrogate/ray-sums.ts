import { Matrix, solve } from 'ml-matrix';
import type { Directions } from './directions.js';

/** Σ share · a · b · c over the rays. */
export function sumOverRays(
  { share }: Directions,
  a: Float64Array,
  b?: Float64Array,
  c?: Float64Array,
): number {
  let sum = 0;
  for (let ray = 0; ray < share.length; ray++) {
    sum += share[ray] * a[ray] * (b ? b[ray] : 1) * (c ? c[ray] : 1);
  }
  return sum;
}

/** Energy and momentum, given the energy along each ray. */
export function fourMomentum(directions: Directions, energy: Float64Array): number[] {
  return [undefined, ...directions.axes].map((axis) => sumOverRays(directions, energy, axis));
}

/** Σ share · values · n^μ n^ν, with n = (1, direction). */
export function rayTensor(directions: Directions, values: Float64Array): number[][] {
  const axes = [undefined, ...directions.axes];
  return axes.map((left) => axes.map((right) => sumOverRays(directions, values, left, right)));
}

/** Solves a small Gram system; a singular one, as for a single beam, by least squares. */
export function solveGram(gram: number[][], rightSides: number[][]): number[][] {
  const columns = new Matrix(rightSides).transpose();
  return solve(new Matrix(gram), columns, true).transpose().to2DArray();
}
