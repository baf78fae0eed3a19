// The directions of a cell's rays, for graph.ts. Tensors are [cell][row][ray].
import type { Tf } from '@ektlab/networks';
import type { Tensor } from '@tensorflow/tfjs-core';
import * as constants from '../../../../assembly/closure/constants.js';

const { EQUATOR, Y11, Y20, Y21, Y22, Y30, Y31, Y32, Y33, Y40, Y41, Y42, Y43, Y44 } = constants;

/**
 * What is known of the rays when a graph is made, which saves work: they are rings about the z axis,
 * or stand for their mirror images in z too, or cover the whole sphere. `any` finds out from the rays.
 */
export type Coverage = 'rings' | 'half' | 'whole' | 'any';

/** l of each harmonic: first those that are even in z, and then the odd ones. */
const DEGREE_OF = [0, 1, 1, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 4, 1, 2, 2, 3, 3, 3, 4, 4, 4, 4];
const EVEN_HARMONICS = 15;
/** The harmonics that a cell has if it is axially symmetric and even in z. */
const AXIAL_HARMONICS = [0, 3, 10];

export interface GraphRays {
  readonly direction: Tensor;
  readonly share: Tensor;
  /** The share of a projection on l ≥ 1 that is used, as [cell][1][1]. That of a cell at rest unless given. */
  readonly trust?: Tensor;
}

export interface Basis {
  /** l of each harmonic. */
  readonly degrees: readonly number[];
  readonly harmonics: Tensor;
  readonly trust: Tensor;
  /** The components of a ray's direction that carry momentum. */
  readonly axes: readonly Tensor[];
  /** xx, yy, zz, xy, xz and yz of a ray's direction, or their means over what it stands for. */
  readonly products: Tensor;
  /** These give [cell][row][1] and [cell][row][harmonic]. */
  mean(values: Tensor): Tensor;
  project(values: Tensor): Tensor;
}

export function rowsOf(tf: Tf, values: Tensor, first: number, count = 1): Tensor {
  return tf.slice(values, [0, first, 0], [-1, count, -1]);
}

/** Each row of `matrix` gives a sum of the rows of `values`. */
export function mixed(tf: Tf, matrix: readonly (readonly number[])[], values: Tensor): Tensor {
  return tf.matMul(tf.tensor(matrix.flat(), [1, matrix.length, matrix[0].length]), values);
}

export function flipped(tf: Tf, values: Tensor): Tensor {
  return tf.transpose(values, [0, 2, 1]);
}

/** The real harmonics up to l = 4 with a mean square of 1, as in assembly/closure/basis.ts. */
function harmonicsOf(tf: Tf, [x, y, z]: Tensor[]): Record<'axial' | 'even' | 'oddOverZ', Tensor> {
  const z2 = tf.square(z);
  const polar = (constant: number, slope: number | Tensor): Tensor =>
    tf.add(tf.mul(z2, slope), constant);
  const [p0, p2] = [polar(1, 0), polar(-Y20, 3 * Y20)];
  const p4 = polar(3 * Y40, polar(-30 * Y40, 35 * Y40));
  const orders = [[x, y]];
  for (let m = 1; m < 4; m++) {
    const [cos, sin] = orders[m - 1];
    orders.push([tf.sub(tf.mul(cos, x), tf.mul(sin, y)), tf.add(tf.mul(sin, x), tf.mul(cos, y))]);
  }
  const order = (m: number, factor: number | Tensor): Tensor[] =>
    orders[m - 1].map((each) => tf.mul(each, factor));
  const even = [
    [p0, order(1, Y11), p2, order(2, Y22)],
    [order(1, polar(-Y31, 5 * Y31)), order(3, Y33)],
    [p4, order(2, polar(-Y42, 7 * Y42)), order(4, Y44)],
  ];
  const oddOverZ = [
    [polar(Y11, 0), order(1, Y21)],
    [polar(-3 * Y30, 5 * Y30), order(2, Y32)],
    [order(1, polar(-3 * Y41, 7 * Y41)), order(3, Y43)],
  ];
  return {
    axial: tf.concat([p0, p2, p4], 1),
    even: tf.concat(even.flat(2), 1),
    oddOverZ: tf.concat(oddOverZ.flat(2), 1),
  };
}

export function basisOf(tf: Tf, rays: GraphRays, coverage: Coverage): Basis {
  const { direction, share } = rays;
  const [x, y, z] = [0, 1, 2].map((axis) => rowsOf(tf, direction, axis));
  const isPastEquator = (values: Tensor): Tensor => tf.step(tf.sub(values, EQUATOR));
  const hasOdd = coverage === 'whole' || coverage === 'any';
  const whole = coverage === 'any' ? isPastEquator(tf.max(tf.neg(z), 2, true)) : Number(hasOdd);
  const oddZ = tf.mul(z, whole);

  const { axial, even, oddOverZ } = harmonicsOf(tf, [x, y, z]);
  const evens = coverage === 'rings' ? axial : even;
  const harmonics = hasOdd ? tf.concat([evens, tf.mul(oddOverZ, oddZ)], 1) : evens;
  const all = [...DEGREE_OF.keys()].slice(0, hasOdd ? undefined : EVEN_HARMONICS);
  const indices = coverage === 'rings' ? AXIAL_HARMONICS : all;

  // What the projection gives to a ray from itself and from its mirror image.
  const images = tf.add(tf.mul(isPastEquator(tf.abs(z)), whole), 1);
  const own = tf.mul(tf.sum(tf.square(evens), 1, true), tf.mul(images, share));
  const trust = rays.trust ?? tf.div(1, tf.maximum(tf.max(own, 2, true), 1));
  const isConstant = tf.tensor(
    indices.map((index) => Number(index === 0)),
    [1, 1, indices.length],
  );
  const trusted = tf.maximum(trust, isConstant);
  const [column, projector] = [share, tf.mul(harmonics, share)].map((each) => flipped(tf, each));

  // A ring lacks its x² + y².
  const squares = tf.square(direction);
  const ring = tf.sub(1, tf.sum(squares, 1, true));
  const diagonal = tf.add(squares, tf.mul(ring, tf.tensor([0.5, 0.5, 0], [1, 3, 1])));
  return {
    degrees: indices.map((index) => DEGREE_OF[index]),
    harmonics,
    trust,
    axes: coverage === 'rings' ? [] : [x, y, ...(hasOdd ? [oddZ] : [])],
    products: tf.concat([diagonal, tf.mul(x, y), tf.mul(x, oddZ), tf.mul(y, oddZ)], 1),
    mean: (values) => tf.matMul(values, column),
    project: (values) => tf.mul(tf.matMul(values, projector), trusted),
  };
}
