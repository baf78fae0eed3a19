import type { ImplicitSolve } from '@ektlab/kernels';
import { LuDecomposition, Matrix } from 'ml-matrix';
import type { Equation, StepStart } from './stepper.js';

/** Large enough for kernels that work in single precision. */
const NUDGE = 1e-3;

/** Factorises 1 − step J for the whole Jacobian, which takes one evaluation for each node. */
export async function differenceJacobian(
  equation: Equation,
  { t, y, slope }: StepStart,
  step: number,
): Promise<ImplicitSolve> {
  const least = 1e-14 * y.reduce((most, value) => Math.max(most, value));
  // Rows and columns are scaled by these, so that pivoting sees a steep tail as it sees the bulk.
  const scales = y.map((value, i) => value + 1e-3 * Math.max(y[i - 1] ?? 0, y[i + 1] ?? 0) + least);
  const matrix = Matrix.eye(y.length);
  for (let column = 0; column < y.length; column++) {
    const nudged = y.with(column, y[column] + NUDGE * scales[column]);
    (await equation.rate(t, nudged)).forEach((rate, row) => {
      const change = (step * (rate - slope[row])) / (NUDGE * scales[row]);
      matrix.set(row, column, matrix.get(row, column) - change);
    });
  }
  const factors = new LuDecomposition(matrix);
  if (factors.isSingular()) return (b) => b.map(() => NaN);
  return (b) => {
    const x = factors.solve(Matrix.columnVector(b.map((value, i) => value / scales[i])));
    return scales.map((scale, i) => scale * x.get(i, 0));
  };
}
