// A kernel near equilibrium at T = 1, on a few departures δf = f(1 ± f) χ.
import { dot, orthonormalPart } from '@ektlab/base';
import { mapState, susceptibility, thermalState } from '@ektlab/grids';
import { Matrix } from 'ml-matrix';
import type { CollisionKernel } from './collision-kernel.js';

/** Small enough for a linear response. The kernels' rounding is relative to it. */
const AMPLITUDE = 1e-7;

export interface LinearResponse {
  /** ⟨(1 ± f) χ_a φ⟩ in equilibrium, for each mode: what its departure adds to ⟨φ⟩. */
  overlaps(phi: Float64Array): number[];
  /** −d⟨χ_b⟩/dt under the departure a, in row a. It draws anew, adapted to the mode `typical`. */
  measure(typical: number): Promise<Matrix>;
}

/** The modes χ are the `shapes`, made orthonormal in turn, since those may be nearly parallel. */
export function linearResponse(
  kernel: CollisionKernel,
  shapes: readonly Float64Array[],
): LinearResponse {
  const { grid } = kernel;
  const thermal = thermalState(grid, 1);
  const spread = mapState(grid, thermal, susceptibility);
  const weights = spread.map((value, node) => grid.volume[node] * value);
  const modes: Float64Array[] = [];
  for (const shape of shapes) modes.push(orthonormalPart(shape, modes, weights).unit);
  const states = modes.map((mode) =>
    thermal.map((f, node) => f + AMPLITUDE * spread[node] * mode[node]),
  );

  function project(values: Float64Array, measure: Float64Array): number[] {
    const weighted = values.map((value, node) => value * measure[node]);
    return modes.map((mode) => dot(mode, weighted));
  }

  return {
    overlaps: (phi) => project(phi, weights),
    async measure(typical) {
      await kernel.resample?.(states[typical]);
      const rows: number[][] = [];
      for (const state of states) {
        const { elastic, inelastic } = await kernel.evaluate(state);
        const decay = elastic.map((rate, node) => -(rate + inelastic[node]) / AMPLITUDE);
        rows.push(project(decay, grid.volume));
      }
      return new Matrix(rows);
    },
  };
}
