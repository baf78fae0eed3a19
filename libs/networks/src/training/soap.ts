// SOAP (Vyas and others, 2024): Adam in the principal axes of each layer's gradients. A step costs
// several products of matrices, so it suits small networks, which it fits far more closely than Adam.
import type { Tensor } from '@tensorflow/tfjs-core';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import type { Engine, Program } from '../engines/engine.js';
import { layersOf, type Layer, type Network } from '../network/network.js';
import { idleWeights } from '../pruning/units.js';

const BETA1 = 0.95;
const BETA2 = 0.99;
/** The memory of the covariances. */
const BETA3 = 0.995;
/** Of a layer's typical gradient. Along fainter axes steps shrink, so that no weight wanders where the data is silent. */
const FAINT = 1e-3;
/** A layer with more outputs is turned on the side of its inputs only. */
const WIDEST = 300;
/** The steps between two searches for the axes. */
const PERIOD = 128;

export interface Soap {
  /** The network, whose weights change with each step. */
  readonly network: Network;
  readonly state: Float32Array;
  /** Takes step number `step`, counted from 1. */
  step(gradient: Float32Array, step: number, learningRate: number): Promise<void>;
  /** That of the gradients for a layer's inputs and its bias, in recent steps. */
  covariance(layer: number): Matrix;
  /** From now on, the units that pruning has removed stay so. */
  holdIdleUnits(): void;
  close(): Promise<void>;
}

/** A square matrix for each side of a layer that is turned. `start` is among all of those. */
interface Side {
  readonly start: number;
  readonly size: number;
}

function sidesOf(layers: readonly Layer[]): { sides: Side[][]; length: number } {
  let length = 0;
  const sides = layers.map(({ rows, columns }) =>
    (columns > WIDEST ? [rows] : [rows, columns]).map((size) => {
      length += size ** 2;
      return { start: length - size ** 2, size };
    }),
  );
  return { sides, length };
}

/** `moving` holds the weights, their two moments and the covariances. `held` has the axes, and 1 for each free weight. */
function stepProgram(layers: readonly Layer[], count: number): Program {
  const { sides, length } = sidesOf(layers);
  return {
    inputs: {
      moving: [3 * count + length],
      held: [length + count],
      gradient: [count],
      rate: [1],
      shrink: [1],
    },
    compute(tf, { moving, held, gradient, rate, shrink }) {
      const part = (of: Tensor, start: number, rows: number, columns = rows): Tensor =>
        tf.reshape(tf.slice(of, start, rows * columns), [rows, columns]);
      const blend = (old: Tensor, fresh: Tensor, beta: number): Tensor =>
        tf.add(tf.mul(old, beta), tf.mul(fresh, 1 - beta));
      const flat = (parts: Tensor[]): Tensor =>
        tf.concat(parts.map((each) => tf.reshape(each, [-1])));
      const first = blend(tf.slice(moving, count, count), gradient, BETA1);
      const results = layers.map(({ start, rows, columns }, at) => {
        const [left, right] = sides[at].map((side) => part(held, side.start, side.size));
        const turned = (values: Tensor): Tensor => {
          const half = tf.matMul(tf.transpose(left), values);
          return right ? tf.matMul(half, right) : half;
        };
        const own = part(gradient, start, rows, columns);
        const second = blend(
          part(moving, 2 * count + start, rows, columns),
          tf.square(turned(own)),
          BETA2,
        );
        const floor = tf.add(tf.mul(tf.sum(second), FAINT ** 2 / (rows * columns)), 1e-30);
        const ratio = tf.div(
          turned(part(first, start, rows, columns)),
          tf.sqrt(tf.add(second, floor)),
        );
        const half = tf.matMul(left, tf.clipByValue(ratio, -1, 1));
        const covariances = sides[at].map((side, isRight) => {
          const square = isRight
            ? tf.matMul(tf.transpose(own), own)
            : tf.matMul(own, tf.transpose(own));
          return blend(part(moving, 3 * count + side.start, side.size), square, BETA3);
        });
        return { move: right ? tf.matMul(half, tf.transpose(right)) : half, second, covariances };
      });
      const move = tf.mul(flat(results.map((each) => each.move)), rate);
      const weights = tf.sub(tf.mul(tf.slice(moving, 0, count), shrink), move);
      const moved = flat([
        tf.mul(weights, tf.slice(held, length, count)),
        first,
        ...results.map(({ second }) => second),
        ...results.flatMap(({ covariances }) => covariances),
      ]);
      // Subnormal numbers are slow, and the moments of an idle unit would decay into them.
      return { moved: tf.sub(tf.add(moved, 1e-25), 1e-25) };
    },
  };
}

export async function createSoap(
  engine: Engine,
  { spec, weights }: Network,
  weightDecay: number,
): Promise<Soap> {
  const layers = layersOf(spec);
  const count = weights.length;
  const { sides, length } = sidesOf(layers);
  const program = await engine.compile(stepProgram(layers, count));
  const state = new Float32Array(4 * count + 2 * length);
  const [moving, held] = [
    state.subarray(0, 3 * count + length),
    state.subarray(3 * count + length),
  ];
  const network = { spec, weights: state.subarray(0, count) };
  state.set(weights);
  held.fill(1, length);
  for (const { start, size } of sides.flat()) held.set(Matrix.eye(size).to1DArray(), start);

  function covarianceOf({ start, size }: Side): Matrix {
    const values = moving.subarray(3 * count + start, 3 * count + start + size ** 2);
    return Matrix.from1DArray(size, size, [...values]);
  }

  /** The axes come in the order of their variances, so the second moments go on fitting them. */
  function findAxes(): void {
    for (const side of sides.flat()) {
      const covariance = covarianceOf(side);
      if (!(covariance.trace() < Infinity)) continue;
      const axes = new EigenvalueDecomposition(covariance, { assumeSymmetric: true });
      held.set(axes.eigenvectorMatrix.to1DArray(), side.start);
    }
  }

  return {
    network,
    state,
    async step(gradient, step, learningRate) {
      const rate = Float32Array.of(
        (learningRate * Math.sqrt(1 - BETA2 ** step)) / (1 - BETA1 ** step),
      );
      const shrink = Float32Array.of(1 - learningRate * weightDecay);
      moving.set((await program.run({ moving, held, gradient, rate, shrink })).moved);
      if (step % PERIOD === 0 || (step < PERIOD && Number.isInteger(Math.log2(step)))) findAxes();
    },
    covariance: (layer) => covarianceOf(sides[layer][0]),
    holdIdleUnits() {
      for (const { start, end } of idleWeights(network)) held.fill(0, length + start, length + end);
    },
    close: program.close,
  };
}
