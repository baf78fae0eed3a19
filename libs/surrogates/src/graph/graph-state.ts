import { degeneracyOf, OCCUPANCY_FLOOR, stefanBoltzmann, type Grid } from '@ektlab/grids';
import type { Tf } from '@ektlab/networks';
import type { Tensor } from '@tensorflow/tfjs-core';

/** Cells of gluons at rest inside a graph. Tensors broadcast against [cells, momenta, rays]. */
export interface GraphState {
  readonly tf: Tf;
  readonly grid: Grid;
  readonly f: Tensor;
  readonly p: Tensor;
  readonly volume: Tensor;
  /** That of the grid's thermal state with the cell's energy. */
  readonly temperature: Tensor;
  readonly thermal: Tensor;
  /** ξ = ln(1 + 1/f). */
  readonly xi: Tensor;
}

/** Enough for single precision from T = 1/3 to 3 times the grid's own. */
const NEWTON_STEPS = 5;

export function constant(tf: Tf, values: ArrayLike<number>, shape: number[]): Tensor {
  return tf.tensor(Float32Array.from(values), shape);
}

/** The sum over each cell's nodes. */
export function cellSum(tf: Tf, values: Tensor): Tensor {
  return tf.sum(values, [1, 2], true);
}

export function graphState(tf: Tf, grid: Grid, flat: Tensor): GraphState {
  const momenta = grid.p.length;
  const f = tf.reshape(flat, [-1, momenta, grid.rays]);
  const p = constant(tf, grid.p, [1, momenta, 1]);
  const volume = constant(tf, grid.volume, [1, momenta, grid.rays]);
  const shellEnergy = tf.mul(p, constant(tf, grid.radialVolume, [1, momenta, 1]));
  const target = cellSum(tf, tf.mul(f, tf.mul(volume, p)));
  const thermalAt = (temperature: Tensor): Tensor =>
    tf.reciprocal(tf.expm1(tf.div(p, temperature)));

  const energyPerT4 = stefanBoltzmann(grid.plasma) / degeneracyOf(grid.plasma);
  let temperature: Tensor = tf.sqrt(tf.sqrt(tf.mul(target, 1 / energyPerT4)));
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const occupancy = thermalAt(temperature);
    const shells = tf.mul(shellEnergy, occupancy);
    const energy = cellSum(tf, shells);
    const slope = cellSum(tf, tf.mul(tf.mul(shells, tf.add(occupancy, 1)), tf.div(p, temperature)));
    const change = tf.mul(tf.log(tf.div(target, energy)), tf.div(energy, slope));
    temperature = tf.mul(temperature, tf.exp(change));
  }
  const xi = tf.log1p(tf.reciprocal(tf.maximum(f, OCCUPANCY_FLOOR)));
  return { tf, grid, f, p, volume, temperature, thermal: thermalAt(temperature), xi };
}
