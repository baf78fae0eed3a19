import type { Plasma } from '@ektlab/grids';
import type { Network } from '@ektlab/networks';
import { channelsOf, ENERGY_POWER } from '@ektlab/transport';
import { sum } from 'd3-array';
import { EigenvalueDecomposition, Matrix, solve } from 'ml-matrix';
import { FINE } from '../../../../assembly/closure/layout.js';
import type { NetworkShape } from '../../../family/model.js';
import { POWERS, thermalShares } from './channels.js';
import type { Design } from './design.js';

/** The harmonics whose rates are measured. The last stands for all above l = 4. */
export const DEGREES = [0, 1, 2, 3, 4, 6] as const;

/** For each of `DEGREES` the matrix A in d(G − 1)/dt = −A (G − 1) at T = 1, row by row. */
export type LinearRates = readonly (readonly number[])[];

/** A plasma's collisions near equilibrium, at one coupling. */
export interface LinearClosure {
  readonly plasma: Plasma;
  readonly linear: LinearRates;
}

/** All that collisions in a cell need, as plain data. */
export interface Closure extends LinearClosure {
  readonly lambda: number;
  readonly design: Design;
  /** The ray network, with the cell network as its context. */
  readonly network: Network;
}

/** What a design fixes of the networks. */
export function shapeOf(
  { cellInputs, rayInputs, bands }: Design,
  { species }: Plasma,
): Omit<NetworkShape, 'context'> & { context: Record<'inputs' | 'outputs', number> } {
  const channels = POWERS.length * species.length;
  return {
    inputs: rayInputs.length,
    outputs: channels * (1 + bands.length),
    linearSkip: false,
    anchored: false,
    context: { inputs: cellInputs.length, outputs: 1 + DEGREES.length * channels ** 2 },
  };
}

/** That of one network which takes all inputs of the first design. */
export const CLOSURE_SHAPE: NetworkShape = {
  inputs: 14,
  outputs: 18,
  linearSkip: false,
  anchored: false,
};

export function matrixOf({ plasma, linear }: LinearClosure, at: number): Matrix {
  const channels = POWERS.length * plasma.species.length;
  return Matrix.from1DArray(channels, channels, [...linear[at]]);
}

/** The fastest of the slow rates, in T. Each species has a stiff one above it, in its number. */
export function fastestRate(closure: LinearClosure): number {
  const { realEigenvalues } = new EigenvalueDecomposition(matrixOf(closure, FINE));
  return realEigenvalues.toSorted((a, b) => b - a)[closure.plasma.species.length];
}

/** η/s of the closure, which the network does not change: a shear flow drives G by (n + 1) P₂. */
export function closureViscosity(closure: LinearClosure): number {
  const powers = channelsOf(closure.plasma, POWERS).map(({ power }) => power);
  const response = solve(matrixOf(closure, 2), Matrix.columnVector(powers.map((n) => n + 1)));
  const shares = thermalShares(closure.plasma);
  return sum(powers, (n, at) => (n === ENERGY_POWER ? shares[at] * response.get(at, 0) : 0)) / 20;
}

/**
 * The rates for each output of the network. An output is about the shift of a moment that the rates
 * would cause, so that an error in a fast mode, which does little harm, counts little in the loss.
 */
export function outputRates(closure: LinearClosure): Matrix {
  const rates = matrixOf(closure, 2);
  return rates.add(Matrix.eye(rates.rows).mul(0.6 * fastestRate(closure))).div(4);
}
