// The rates of assembly/closure for cells at rest and T = 1, in tensor operations: for the export,
// for gradients, and as the tests' reference. Tensors are [cell][ray][…].
import { GLUON_PLASMA } from '@ektlab/grids';
import type { Tf } from '@ektlab/networks';
import type { Tensor } from '@tensorflow/tfjs-core';
import { Matrix } from 'ml-matrix';
import * as constants from '../../../../assembly/closure/constants.js';
import * as layout from '../../../../assembly/closure/layout.js';
import { entropyMatrix } from './channels.js';
import { AXIAL_HARMONICS, outputRates, type LinearRates } from './closure.js';

const { BACKGROUND, FAINT, FARTHEST, HARDEST_SEEN, HARDNESS, LARGEST_AMPLITUDE } = constants;
const { LEAST_PACE, LEAST_SPREAD, NARROWEST, ONSET, PLACE, SIZE, THERMAL_ROOT, WIDTH } = constants;
const { EQUATOR, Y11, Y20, Y21, Y22, Y30, Y31, Y32, Y33, Y40, Y41, Y42, Y43, Y44 } = constants;
const { BANDS, CHANNELS, DEGREE_OF, ENERGY, FINE, NUMBER, P2 } = layout;

/** From a harmonic's three moments to its energy, hardness and width. */
const SHAPE_OF = [0, 1, 0, -HARDNESS, HARDNESS, 0, WIDTH, -2 * WIDTH, WIDTH];

type CellTensors = Readonly<Record<'moments' | 'direction' | 'share', Tensor>>;

export interface ClosureGraph {
  readonly linear: LinearRates;
  /** The network, on rows of inputs. */
  network(inputs: Tensor): Tensor;
  /** For gradients: every ray is a ring about the z axis with z ≥ 0, and the entropy's check is left out. */
  readonly simplified?: boolean;
}

function columns(tf: Tf, values: Tensor, first: number, count = 1): Tensor {
  return tf.slice(values, [0, 0, first], [-1, -1, count]);
}

/** Applies a matrix, given row by row, to the channels. */
function times(tf: Tf, values: Tensor, entries: readonly number[]): Tensor {
  const transposed = Matrix.from1DArray(CHANNELS, CHANNELS, [...entries]).transpose();
  const product = tf.matMul(tf.reshape(values, [-1, CHANNELS]), tf.tensor(transposed.to2DArray()));
  return tf.reshape(product, values.shape);
}

/** 1 where a value is above `EQUATOR`, and else 0. */
function isPastEquator(tf: Tf, values: Tensor): Tensor {
  return tf.step(tf.sub(values, EQUATOR));
}

/** 1 for a cell whose rays cover the whole sphere, and 0 if they stand for their mirror images too. */
function wholeness(tf: Tf, direction: Tensor): Tensor {
  return isPastEquator(tf, tf.max(tf.neg(columns(tf, direction, 2)), 1, true));
}

/**
 * The real harmonics up to l = 4 with a mean square of 1, as in assembly/closure/basis.ts, and what
 * the projection gives to a ray from itself and from its mirror image, over its share.
 */
function basisOf(tf: Tf, direction: Tensor, axial?: boolean): { harmonics: Tensor; own: Tensor } {
  const [x, y, z] = [0, 1, 2].map((axis) => columns(tf, direction, axis));
  const z2 = tf.square(z);
  const polar = (constant: number, slope: number | Tensor): Tensor =>
    tf.add(tf.mul(z2, slope), constant);
  const squares = (values: Tensor): Tensor => tf.sum(tf.square(values), 2, true);
  const [p0, p2] = [polar(1, 0), polar(-Y20, 3 * Y20)];
  const p4 = polar(3 * Y40, polar(-30 * Y40, 35 * Y40));
  if (axial) {
    const harmonics = tf.concat([p0, p2, p4], 2);
    return { harmonics, own: squares(harmonics) };
  }
  const orders = [[x, y]];
  for (let m = 1; m < 4; m++) {
    const [cos, sin] = orders[m - 1];
    orders.push([tf.sub(tf.mul(cos, x), tf.mul(sin, y)), tf.add(tf.mul(sin, x), tf.mul(cos, y))]);
  }
  const order = (m: number, factor: number | Tensor): Tensor =>
    tf.mul(tf.concat(orders[m - 1], 2), factor);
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
  const [evens, odds] = [even, oddOverZ].map((parts) => tf.concat(parts.flat(), 2));
  const whole = wholeness(tf, direction);
  return {
    harmonics: tf.concat([evens, tf.mul(odds, tf.mul(z, whole))], 2),
    own: tf.mul(squares(evens), tf.add(tf.mul(isPastEquator(tf, tf.abs(z)), whole), 1)),
  };
}

function contrast(tf: Tf, a: Tensor, b: Tensor | 1, floor: number, scale: number): Tensor {
  return tf.div(tf.mul(tf.sub(a, b), 2 * scale), tf.add(tf.add(a, b), floor));
}

/** The ray's own three inputs, before the zoom. */
function ownInputs(tf: Tf, moments: Tensor): Tensor {
  const [number, energy, p2] = [NUMBER, ENERGY, P2].map((n) => columns(tf, moments, n));
  const size = tf.mul(tf.sub(tf.sqrt(tf.sqrt(tf.add(energy, FAINT))), THERMAL_ROOT), SIZE);
  const width = contrast(tf, tf.mul(number, p2), tf.square(energy), FAINT * FAINT, WIDTH);
  return tf.concat([size, contrast(tf, energy, number, FAINT, HARDNESS), width], 2);
}

/** How far a ray lies from the cell's densest part, as in assembly/closure/narrowness.ts. */
function placeInput(tf: Tf, energy: Tensor, { direction, share }: CellTensors): Tensor {
  const [x, y, z] = [0, 1, 2].map((axis) => columns(tf, direction, axis));
  const weight = tf.mul(tf.square(energy), share);
  const whole = tf.sum(weight, 1, true);
  const mean = (values: Tensor): Tensor => tf.div(tf.sum(tf.mul(weight, values), 1, true), whole);
  const z2 = tf.square(z);
  const along = tf.add(mean(z2), LEAST_SPREAD);
  // z is eliminated first: x and y are measured from the axis along which the spread leans.
  const oddZ = tf.div(tf.mul(z, wholeness(tf, direction)), along);
  const [a, b] = [x, y].map((each) => mean(tf.mul(each, oddZ)));
  const [u, v] = [tf.sub(x, tf.mul(a, z)), tf.sub(y, tf.mul(b, z))];
  // A ring lacks its x² + y².
  const ring = tf.mul(tf.sub(1, tf.sum(tf.square(direction), 2, true)), 0.5);
  const shapes = [tf.add(tf.square(u), ring), tf.add(tf.square(v), ring), tf.mul(u, v)];
  const raised = [tf.add(tf.square(a), 1), tf.add(tf.square(b), 1), tf.mul(a, b)];
  const [uu, vv, uv] = shapes.map((shape, at) =>
    tf.add(mean(shape), tf.mul(raised[at], LEAST_SPREAD)),
  );
  const straight = tf.add(tf.mul(vv, shapes[0]), tf.mul(uu, shapes[1]));
  const across = tf.div(
    tf.sub(straight, tf.mul(tf.mul(uv, 2), shapes[2])),
    tf.sub(tf.mul(uu, vv), tf.square(uv)),
  );
  const remoteness = tf.sqrt(tf.div(tf.add(across, tf.div(z2, along)), 3));
  return contrast(tf, remoteness, 1, 0, PLACE);
}

/** The part of a hard ray's p² that the rates do not see, as a third column. */
function surplusOf(tf: Tf, moments: Tensor): Tensor {
  const [energy, p2] = [ENERGY, P2].map((n) => columns(tf, moments, n));
  const above = tf.relu(tf.sub(p2, energy));
  const ratio = tf.div(above, tf.add(tf.mul(energy, HARDEST_SEEN), 1e-15));
  const surplus = tf.sub(above, tf.div(above, tf.sqrt(tf.add(tf.square(ratio), 1))));
  return tf.mul(surplus, tf.tensor([0, 0, 1], [1, 1, 3]));
}

/** The linear rates and the network's correction to them. */
function rateParts(tf: Tf, graph: ClosureGraph, cell: CellTensors): Tensor[] {
  const { moments, direction, share } = cell;
  const { linear, simplified } = graph;
  const [cells, rays] = moments.shape;
  const degrees = simplified ? AXIAL_HARMONICS.map((harmonic) => DEGREE_OF[harmonic]) : DEGREE_OF;
  const perHarmonic = (of: (degree: number) => number[], shape: number[]): Tensor =>
    tf.tensor(degrees.flatMap(of), [1, degrees.length, ...shape]);
  const only = (...wanted: number[]): Tensor =>
    perHarmonic((degree) => wanted.map((each) => Number(each === degree)), [wanted.length]);
  const mean = (values: Tensor): Tensor => tf.sum(tf.mul(values, share), 1, true);
  const clipped = (values: Tensor): Tensor =>
    tf.minimum(tf.maximum(values, -LARGEST_AMPLITUDE), LARGEST_AMPLITUDE);

  const { harmonics, own } = basisOf(tf, direction, simplified);
  const leverage = tf.max(tf.mul(own, share), 1, true);
  const distrust = tf.maximum(tf.mul(leverage, tf.sub(1, only(0))), 1);
  const projector = tf.div(tf.transpose(tf.mul(harmonics, share), [0, 2, 1]), distrust);
  const excess = tf.sub(moments, 1);
  const amplitudes = clipped(tf.matMul(projector, excess));
  const spared = perHarmonic(
    (degree) => linear[degree].map((rate, at) => linear[FINE][at] - rate),
    [CHANNELS, CHANNELS],
  );
  const kept = tf.sum(tf.mul(tf.reshape(amplitudes, [cells, -1, 1, CHANNELS]), spared), 3);
  const linearRates = tf.sub(tf.matMul(harmonics, kept), times(tf, excess, linear[FINE]));

  const energy = columns(tf, moments, ENERGY);
  const squares = mean(tf.square(excess));
  const distance2 = tf.div(tf.sum(squares, 2, true), CHANNELS);
  const softened = tf.add(distance2, ONSET);
  const zoom = tf.sqrt(tf.div(tf.add(distance2, 1), softened));
  const shapes = tf.mul(times(tf, amplitudes, SHAPE_OF), zoom);
  const powers = tf.sum(tf.mul(tf.square(columns(tf, shapes, 0)), only(2, 3, 4)), 1, true);
  const shared = [
    tf.minimum(tf.div(tf.log(softened), 2), FARTHEST),
    tf.slice(shapes, [0, 0, 1], [-1, 1, 2]),
    tf.minimum(tf.log(tf.add(columns(tf, squares, ENERGY), 1)), NARROWEST),
    tf.sqrt(tf.add(powers, 1e-12)),
  ];
  const inputs = [
    tf.mul(tf.concat(shared, 2), tf.onesLike(share)),
    tf.mul(ownInputs(tf, moments), zoom),
    tf.mul(placeInput(tf, energy, cell), zoom),
    tf.matMul(harmonics, tf.mul(shapes, only(2))),
  ];
  const rows = tf.concat(inputs, 2);
  const outputs = graph.network(tf.reshape(rows, [-1, rows.shape[2] ?? 0]));

  const scale = tf.mul(tf.add(energy, BACKGROUND), tf.div(distance2, tf.mul(softened, zoom)));
  const scaled = tf.mul(tf.reshape(outputs, [cells, rays, -1]), scale);
  const toBands = tf.matMul(projector, columns(tf, scaled, CHANNELS, CHANNELS * BANDS));
  const sent = tf.reshape(toBands, [cells, -1, BANDS, CHANNELS]);
  const gains = tf.sum(tf.mul(sent, tf.reshape(only(0, 1, 2, 3, 4), [1, -1, BANDS, 1])), 2);
  const correction = tf.add(columns(tf, scaled, 0, CHANNELS), tf.matMul(harmonics, gains));
  return [
    linearRates,
    times(tf, correction, outputRates({ plasma: GLUON_PLASMA, linear }).to1DArray()),
  ];
}

/** dG/dt, with the dilation 1 + a + b·n of each ray's spectrum by which it keeps T^0μ. */
export function closureRates(tf: Tf, graph: ClosureGraph, cell: CellTensors): Tensor {
  const { moments, direction, share } = cell;
  const mean = (values: Tensor): Tensor => tf.sum(tf.mul(values, share), 1, true);
  const total = (values: Tensor): Tensor => tf.sum(mean(values), 2, true);
  const dilation = (values: Tensor): Tensor => tf.mul(values, tf.tensor([0, 1, 2], [1, 1, 3]));
  const surplus = surplusOf(tf, moments);
  const seen = tf.sub(moments, surplus);
  const [ofSeen, correction] = rateParts(tf, graph, { ...cell, moments: seen });
  const decay = graph.linear[FINE].slice(CHANNELS * P2).reduce((sum, rate) => sum + rate);
  const linearRates = tf.sub(ofSeen, tf.mul(surplus, decay));

  function restrained(): Tensor {
    const slope = times(tf, tf.sub(seen, 1), entropyMatrix().flat());
    const allowed = tf.maximum(tf.mul(total(tf.mul(slope, linearRates)), LEAST_PACE - 1), 1e-30);
    const own = tf.sub(correction, tf.mul(dilation(seen), mean(columns(tf, correction, ENERGY))));
    return tf.mul(correction, tf.div(allowed, tf.maximum(total(tf.mul(slope, own)), allowed)));
  }

  const rates = tf.add(linearRates, graph.simplified ? correction : restrained());
  const [gain, energy] = [rates, moments].map((values) => columns(tf, values, ENERGY));
  // The modes are made orthogonal under the energy, so that each can be taken out alone.
  const norm = (mode: Tensor): Tensor => tf.add(mean(tf.mul(energy, tf.square(mode))), 1e-9);
  const along = (values: Tensor, mode: Tensor): Tensor =>
    tf.mul(mode, tf.div(mean(tf.mul(values, mode)), norm(mode)));
  const without = (rest: Tensor, mode: Tensor): Tensor =>
    tf.sub(rest, along(tf.mul(rest, energy), mode));
  const modes = [tf.onesLike(share)];
  if (!graph.simplified) {
    const [x, y, z] = [0, 1, 2].map((axis) => columns(tf, direction, axis));
    for (const mode of [x, y, tf.mul(z, wholeness(tf, direction))]) {
      modes.push(modes.reduce(without, mode));
    }
  }
  const stretch = modes.map((mode) => along(gain, mode)).reduce((a, b) => tf.add(a, b));
  return tf.sub(rates, tf.mul(dilation(moments), stretch));
}
