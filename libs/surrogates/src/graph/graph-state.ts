import {
  degeneracyOf,
  OCCUPANCY_FLOOR,
  stefanBoltzmann,
  type Grid,
  type Species,
} from '@ektlab/grids';
import type { Tf } from '@ektlab/networks';
import type { Tensor } from '@tensorflow/tfjs-core';
import { shellTableOf } from '../state/shells.js';

/** Cells at rest inside a graph. Tensors broadcast against [cells, shells, rays]. */
export interface GraphState {
  readonly tf: Tf;
  readonly grid: Grid;
  readonly f: Tensor;
  readonly p: Tensor;
  readonly volume: Tensor;
  /** The ± of 1 ± f. */
  readonly sign: Tensor;
  /** C_R/C_A. */
  readonly colour: Tensor;
  /** That of the grid's thermal state with the cell's energy. */
  readonly temperature: Tensor;
  readonly thermal: Tensor;
  /** ξ = ln(1/f ± 1). */
  readonly xi: Tensor;
}

/** Enough for single precision from T = 1/3 to 3 times the grid's own. */
const NEWTON_STEPS = 5;

/** How near a fermion's f may come to 1 when ξ is taken, as in the solver's inelastic kernel. */
const LEAST_VACANCY = 1e-9;

export function constant(tf: Tf, values: ArrayLike<number>, shape: number[]): Tensor {
  return tf.tensor(Float32Array.from(values), shape);
}

/** The sum over each cell's nodes. */
export function cellSum(tf: Tf, values: Tensor): Tensor {
  return tf.sum(values, [1, 2], true);
}

/** Applies `change` to each species' part of `values`, which is [cells, momenta, rays]. */
export function changeSpecies(
  tf: Tf,
  { p, plasma }: Grid,
  values: Tensor,
  change: (part: Tensor, species: Species) => Tensor,
): Tensor {
  const parts = plasma.species.map((species, index) =>
    change(tf.slice(values, [0, index * p.length, 0], [-1, p.length, -1]), species),
  );
  return tf.concat(parts, 1);
}

/** f = 1/(e^ξ ∓ 1). */
export function occupancyAt(tf: Tf, sign: Tensor | number, xi: Tensor): Tensor {
  return tf.reciprocal(tf.add(tf.expm1(xi), tf.sub(1, sign)));
}

/** 1 ± f. */
export function finalStateFactor(tf: Tf, sign: Tensor | number, f: Tensor): Tensor {
  return tf.add(tf.mul(f, sign), 1);
}

/** ⟨C_R f(1 ± f)⟩/C_A, to which scattering is nearly proportional. */
export function scatterersOf({ tf, volume, sign, colour }: GraphState, f: Tensor): Tensor {
  return cellSum(tf, tf.mul(tf.mul(f, tf.mul(volume, colour)), finalStateFactor(tf, sign, f)));
}

/** ⟨C_R f/p⟩/C_A, to which m_D² is proportional. */
export function screenersOf({ tf, p, volume, colour }: GraphState, f: Tensor): Tensor {
  return cellSum(tf, tf.mul(f, tf.div(tf.mul(volume, colour), p)));
}

export function graphState(tf: Tf, grid: Grid, flat: Tensor): GraphState {
  const count = grid.shells.length;
  const table = shellTableOf(grid);
  const byShell = (values: Float64Array): Tensor => constant(tf, values, [1, count, 1]);
  const [p, sign, colour] = [table.p, table.sign, table.colour].map(byShell);
  const f = tf.reshape(flat, [-1, count, grid.rays]);
  const volume = constant(tf, grid.volume, [1, count, grid.rays]);
  const shellEnergy = tf.mul(p, byShell(table.volume));
  const target = cellSum(tf, tf.mul(f, tf.mul(volume, p)));
  const thermalAt = (temperature: Tensor): Tensor => occupancyAt(tf, sign, tf.div(p, temperature));

  const energyPerT4 = stefanBoltzmann(grid.plasma) / degeneracyOf(grid.plasma);
  let temperature: Tensor = tf.sqrt(tf.sqrt(tf.mul(target, 1 / energyPerT4)));
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const occupancy = thermalAt(temperature);
    const shells = tf.mul(shellEnergy, occupancy);
    const energy = cellSum(tf, shells);
    const slope = cellSum(
      tf,
      tf.mul(tf.mul(shells, finalStateFactor(tf, sign, occupancy)), tf.div(p, temperature)),
    );
    const change = tf.mul(tf.log(tf.div(target, energy)), tf.div(energy, slope));
    temperature = tf.mul(temperature, tf.exp(change));
  }
  const xi = changeSpecies(tf, grid, tf.maximum(f, OCCUPANCY_FLOOR), (own, { statistics }) =>
    statistics === 'bose'
      ? tf.log1p(tf.reciprocal(own))
      : tf.log(tf.div(tf.maximum(tf.sub(1, own), LEAST_VACANCY), own)),
  );
  return { tf, grid, f, p, volume, sign, colour, temperature, thermal: thermalAt(temperature), xi };
}
