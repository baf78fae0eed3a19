// A suggestion factors and inverts some sixty small matrices. These loops skip the half of each that
// is known. With ml-matrix, which cannot, a suggestion takes about 2.5 times as long.
import { dot } from '@ektlab/base';

/** A lower triangle: row i has i + 1 entries. */
export type Triangle = readonly (readonly number[])[];

/** L⁻¹b. */
export function forwardSolve(lower: Triangle, b: readonly number[]): number[] {
  const x: number[] = [];
  for (let i = 0; i < lower.length; i++) x.push((b[i] - dot(x, lower[i])) / lower[i][i]);
  return x;
}

/** L, where LLᵀ is the positive definite matrix with this lower triangle. */
export function cholesky(matrix: Triangle): Triangle {
  const lower: number[][] = [];
  matrix.forEach((entries, i) => {
    const row = forwardSolve(lower, entries);
    row.push(Math.sqrt(entries[i] - dot(row, row)));
    lower.push(row);
  });
  return lower;
}

/** (LLᵀ)⁻¹, whose entries are the products of the columns of L⁻¹. */
export function inverseOf(lower: Triangle): number[][] {
  const columns = lower.map((_, j) => {
    const column: number[] = [];
    lower.forEach((row, i) => {
      column.push(i < j ? 0 : (Number(i === j) - dot(column, row, j)) / row[i]);
    });
    return column;
  });
  const triangle = columns.map((a, i) => columns.slice(0, i + 1).map((b) => dot(a, b, i)));
  return triangle.map((row, i) => triangle.map((other, j) => (j <= i ? row[j] : other[i])));
}
