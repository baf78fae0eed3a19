import type { Network } from '@ektlab/networks';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import * as layout from '../../../../assembly/closure/layout.js';
import type { NetworkShape } from '../../../family/model.js';

const { CELL_INPUTS, CHANNELS, FINE, OUTPUTS, RAY_INPUTS } = layout;

/** The harmonics whose rates are measured. The last stands for all above l = 4. */
export const DEGREES = [0, 1, 2, 3, 4, 6] as const;

/** For each of `DEGREES` the matrix A in d(G − 1)/dt = −A (G − 1) at T = 1, row by row. */
export type LinearRates = readonly (readonly number[])[];

/** All that collisions in a cell need, as plain data. */
export interface Closure {
  readonly linear: LinearRates;
  readonly network: Network;
}

/** The harmonics that a cell has if it is axially symmetric and even in z. */
export const AXIAL_HARMONICS = [0, 3, 10];

export const CLOSURE_SHAPE: NetworkShape = {
  inputs: CELL_INPUTS + RAY_INPUTS,
  outputs: OUTPUTS,
  linearSkip: false,
  anchored: false,
};

function matrixOf(linear: LinearRates, at: number): Matrix {
  return Matrix.from1DArray(CHANNELS, CHANNELS, [...linear[at]]);
}

/** The fastest rate that steps must follow, in T. The one above it is treated implicitly. */
export function fastestRate(linear: LinearRates): number {
  const { realEigenvalues } = new EigenvalueDecomposition(matrixOf(linear, FINE));
  return realEigenvalues.toSorted((a, b) => a - b)[1];
}

/**
 * η/s of the closure, which the network does not change: a shear flow drives G by (3, 4, 5) P₂.
 * The records of stored events hash it, so its rounding must stay that of Cramer's rule.
 */
export function closureViscosity(linear: LinearRates): number {
  const [a, b, c, d, e, f, g, h, i] = linear[2];
  const determinant = a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g);
  const energy = (3 * (f * g - d * i) + 4 * (a * i - c * g) + 5 * (c * d - a * f)) / determinant;
  return energy / 20;
}

/**
 * The rates for each output of the network. An output is about the shift of a moment that the rates
 * would cause, so that an error in a fast mode, which does little harm, counts little in the loss.
 */
export function outputRates(linear: LinearRates): Matrix {
  const shift = Matrix.eye(CHANNELS).mul(0.6 * fastestRate(linear));
  return matrixOf(linear, 2).add(shift).div(4);
}
