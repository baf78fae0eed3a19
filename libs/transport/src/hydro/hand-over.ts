import { InputError } from '@ektlab/base';
import { inverseReynolds, type FluidField } from '../fields/landau.js';
import { ratio } from '../fields/observables.js';
import {
  createTensorField,
  TENSOR_COMPONENTS,
  tensorAt,
  type TensorField,
} from '../fields/tensor.js';

/** The inverse Reynolds number up to which hydrodynamics applies. At rest, P_L is then P/4. */
export const HYDRO_LIMIT = 0.75;
/** A cell that was regulated to the limit comes back from a text file this close to it. */
const ROUNDING = 1e-4;

/** An event at one time. */
export interface EventFrame {
  readonly time: number;
  readonly tensor: TensorField;
  readonly fluid: FluidField;
  /** Each cell's share outside the collisions' range of validity, in the last step before `time`. */
  readonly outside?: Float64Array;
}

export function inverseReynoldsField({ e, pi }: FluidField): Float64Array {
  return e.map((energy, cell) => inverseReynolds(energy, tensorAt(pi, cell)));
}

/** In the rest frame, with P_T = (e − P_L)/2. It is 0 in an empty cell. */
export function pressureRatioField({ e, pi }: FluidField): Float64Array {
  return e.map((energy, cell) => {
    const longitudinal = energy / 3 + pi.zz[cell];
    return ratio(2 * longitudinal, energy - longitudinal);
  });
}

function shareOf(energy: Float64Array, partOf: (cell: number) => number): number {
  let [part, whole] = [0, 0];
  for (let cell = 0; cell < energy.length; cell++) {
    part += partOf(cell);
    whole += energy[cell];
  }
  return ratio(part, whole);
}

/** The share of T^ττ in cells with no rest frame, or with a π beyond `HYDRO_LIMIT`. */
export function shareBeyondHydro({ tensor, fluid }: EventFrame): number {
  const sizes = inverseReynoldsField(fluid);
  const isBeyond = (cell: number): boolean =>
    !fluid.hasRestFrame[cell] || sizes[cell] > HYDRO_LIMIT + ROUNDING;
  return shareOf(tensor.tt, (cell) => (isBeyond(cell) ? tensor.tt[cell] : 0));
}

export function assertRegulator(limit: number | undefined): void {
  if (limit === undefined || (limit >= 0 && limit < Infinity)) return;
  throw new InputError(
    `The regulator is ${limit}. Give the largest inverse Reynolds number, such as ${HYDRO_LIMIT}.`,
  );
}

/**
 * Scales π down in the cells whose inverse Reynolds number exceeds `limit`, so that it equals it.
 * e and u stay, and π stays traceless and transverse to u.
 */
export function regulate(fluid: FluidField, limit: number): FluidField {
  // Rounding can leave a π of size 0 that is not quite zero, which a limit of 0 has to clear too.
  const factors = inverseReynoldsField(fluid).map((size) =>
    size < limit ? 1 : ratio(limit, size),
  );
  const pi = createTensorField(factors.length);
  for (const name of TENSOR_COMPONENTS) {
    pi[name].set(fluid.pi[name].map((value, cell) => value * factors[cell]));
  }
  return { ...fluid, pi };
}

/** ∫ |δT^ττ| over ∫ T^ττ. In a moving cell, π^ττ is part of the energy. */
export function regulatorChange({ tensor, fluid }: EventFrame, limit: number): number {
  const { pi } = regulate(fluid, limit);
  return shareOf(tensor.tt, (cell) => Math.abs(pi.tt[cell] - fluid.pi.tt[cell]));
}

/** The last guard before a file is written: hydrodynamics aborts on any of these, hours later. */
export function assertSound({ time, tensor, fluid }: EventFrame): void {
  const { e, ut, ux, uy, pi } = fluid;
  const fields = [e, ut, ux, uy, ...Object.values(tensor), ...Object.values(pi)];
  for (let cell = 0; cell < e.length; cell++) {
    const isFinite = fields.every((field) => Number.isFinite(field[cell]));
    if (isFinite && e[cell] >= 0 && ut[cell] > Math.hypot(ux[cell], uy[cell])) continue;
    throw new Error(
      `Cell ${cell} is not physical at ${time} fm: T^ττ = ${tensor.tt[cell]}, e = ${e[cell]} and ` +
        `u = (${ut[cell]}, ${ux[cell]}, ${uy[cell]}). Check the event's units, or lower --time-step.`,
    );
  }
}
