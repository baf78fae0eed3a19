import {
  inverseReynolds,
  landauMatchField,
  longitudinalPressure,
  tensorOfFluid,
  type FluidField,
} from '../fields/landau.js';
import type { Lattice } from '../fields/lattice.js';
import { sliceOfField } from '../fields/slices.js';
import { ratio, total } from '../fields/statistics.js';
import { componentOf, mapTensor, type TensorField } from '../fields/tensor.js';

/** The inverse Reynolds number up to which hydrodynamics applies. At rest, P_L is then P/4. */
export const HYDRO_LIMIT = 0.75;
/** A cell that was regulated to the limit comes back from a text file this close to it. */
const ROUNDING = 1e-4;

/** An event at one time. */
export interface EventFrame {
  readonly time: number;
  readonly tensor: TensorField;
  readonly fluid: FluidField;
  /** The quarks' share of each cell's T^ττ, which is 0 in an empty cell. Left out for gluons alone. */
  readonly quarkShare?: Float64Array;
  /** Each cell's share outside the collisions' range of validity, in the last step before `time`. */
  readonly outside?: Float64Array;
}

/** One slice of a frame, as a frame on the lattice's plane. It shares the frame's memory. */
export function sliceOfFrame(lattice: Lattice, frame: EventFrame, slice: number): EventFrame {
  const cut = (field: Float64Array): Float64Array => sliceOfField(lattice, field, slice);
  const { time, tensor, fluid, quarkShare, outside } = frame;
  return {
    time,
    tensor: mapTensor(tensor, cut),
    fluid: {
      e: cut(fluid.e),
      ut: cut(fluid.ut),
      ux: cut(fluid.ux),
      uy: cut(fluid.uy),
      ...(fluid.uz && { uz: cut(fluid.uz) }),
      pi: mapTensor(fluid.pi, cut),
      hasRestFrame: sliceOfField(lattice, fluid.hasRestFrame, slice),
    },
    ...(quarkShare && { quarkShare: cut(quarkShare) }),
    ...(outside && { outside: cut(outside) }),
  };
}

/** Another code's tensor, where a cell whose energy flows at c or faster is made a fast ideal fluid. */
export function withTimelikeFlux(given: TensorField): TensorField {
  const { tt, tx, ty, tz } = given;
  const isTimelike = Array.from(tt, (e, at) => Math.hypot(tx[at], ty[at], tz?.[at] ?? 0) < e);
  // Large enough stresses would give even such a cell a rest frame, so they are left out.
  const fluxes = mapTensor(given, (values, name) =>
    values.map((value, cell) => (name[0] === 't' && !isTimelike[cell] ? value : 0)),
  );
  return mapTensor(tensorOfFluid(landauMatchField(fluxes)), (ideal, name) =>
    componentOf(given, name).map((value, cell) => (isTimelike[cell] ? value : ideal[cell])),
  );
}

export function inverseReynoldsField(fluid: FluidField): Float64Array {
  return fluid.e.map((_, cell) => inverseReynolds(fluid, cell));
}

/** In the rest frame, with P_T = (e − P_L)/2. It is 0 in an empty cell. */
export function pressureRatioField(fluid: FluidField): Float64Array {
  return fluid.e.map((energy, cell) => {
    const longitudinal = longitudinalPressure(fluid, cell);
    return ratio(2 * longitudinal, energy - longitudinal);
  });
}

/** The share of T^ττ in cells with no rest frame, or with a π beyond `HYDRO_LIMIT`. */
export function shareBeyondHydro({ tensor, fluid }: EventFrame): number {
  const isBeyond = (cell: number): boolean =>
    !fluid.hasRestFrame[cell] || inverseReynolds(fluid, cell) > HYDRO_LIMIT + ROUNDING;
  return ratio(total(tensor.tt.filter((_, cell) => isBeyond(cell))), total(tensor.tt));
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
  const pi = mapTensor(fluid.pi, (values) => values.map((value, cell) => value * factors[cell]));
  return { ...fluid, pi };
}

/** ∫ |δT^ττ| over ∫ T^ττ. In a moving cell, π^ττ is part of the energy. */
export function regulatorChange({ tensor, fluid }: EventFrame, limit: number): number {
  const { pi } = regulate(fluid, limit);
  const changes = pi.tt.map((value, cell) => Math.abs(value - fluid.pi.tt[cell]));
  return ratio(total(changes), total(tensor.tt));
}

/** The last guard before a file is written: hydrodynamics aborts on any of these, hours later. */
export function assertSound({ time, tensor, fluid }: EventFrame): void {
  const { e, ut, ux, uy, uz, pi } = fluid;
  const fields = [e, ut, ux, uy, ...Object.values(tensor), ...Object.values(pi)];
  for (let cell = 0; cell < e.length; cell++) {
    const isFinite = fields.every((field) => Number.isFinite(field[cell]));
    const isTimelike = ut[cell] > Math.hypot(ux[cell], uy[cell], uz?.[cell] ?? 0);
    if (isFinite && e[cell] >= 0 && isTimelike) continue;
    throw new Error(
      `Cell ${cell} is not physical at ${time} fm: T^ττ = ${tensor.tt[cell]}, e = ${e[cell]} and ` +
        `u = (${ut[cell]}, ${ux[cell]}, ${uy[cell]}${uz ? `, ${uz[cell]}` : ''}). Check the event's units, or lower --time-step.`,
    );
  }
}
