// The loss of a row, which holds the rays of one cell, or of several that are axially symmetric.
// Three moments cannot give each ray's rate exactly, but an evolution needs the low harmonics only.
import type { Grouping } from '@ektlab/networks';
import type { Tensor } from '@tensorflow/tfjs-core';
import { BANDS, CHANNELS, OUTPUTS } from '../../../../assembly/closure/layout.js';

export const ROW_RAYS = 192;
/** A slot holds one harmonic of one cell. */
export const SLOTS = 18;

/** The parts of a row's targets, in their order, with their shapes. */
const SHAPES = {
  /** What the network is to add to the linear rates, in the units of its outputs. */
  missing: [ROW_RAYS, CHANNELS],
  /** The factor on a ray's outputs, its share of the sphere, and its weight in the loss. */
  scale: [ROW_RAYS, 1],
  share: [1, ROW_RAYS],
  rayWeight: [ROW_RAYS, 1],
  harmonics: [SLOTS, ROW_RAYS],
  /** For each slot, the factor on what the rays send to each band: 0 for all but its own. */
  band: [SLOTS, BANDS],
  slotWeight: [SLOTS, 1],
} as const;

type Part = keyof typeof SHAPES;

/** Cuts a row's targets into their parts. */
export function partsOf<T>(
  take: (start: number, shape: readonly [number, number]) => T,
): Record<Part, T> {
  let end = 0;
  const entries = Object.entries(SHAPES).map(([name, shape]) => {
    const start = end;
    end += shape[0] * shape[1];
    return [name, take(start, shape)];
  });
  return Object.fromEntries(entries);
}

export const GROUPING: Grouping = {
  size: ROW_RAYS,
  targets: Object.values(SHAPES).reduce((sum, [rows, columns]) => sum + rows * columns, 0),
  loss(tf, { output, targets, weights }) {
    const part = partsOf((start, [rows, columns]) =>
      tf.reshape(tf.slice(targets, [0, start], [-1, rows * columns]), [-1, rows, columns]),
    );
    const onRays = (amplitudes: Tensor, basis: Tensor): Tensor =>
      tf.matMul(tf.transpose(basis, [0, 2, 1]), amplitudes);
    const projector = tf.mul(part.harmonics, part.share);
    const band = tf.reshape(part.band, [-1, SLOTS, BANDS, 1]);

    const scaled = tf.mul(tf.reshape(output, [-1, ROW_RAYS, OUTPUTS]), part.scale);
    const own = tf.slice(scaled, [0, 0, 0], [-1, ROW_RAYS, CHANNELS]);
    const toBands = tf.slice(scaled, [0, 0, CHANNELS], [-1, ROW_RAYS, CHANNELS * BANDS]);
    const sent = tf.matMul(projector, toBands);
    const gains = tf.sum(tf.mul(tf.reshape(sent, [-1, SLOTS, BANDS, CHANNELS]), band), 2);
    const error = tf.sub(tf.add(own, onRays(gains, part.harmonics)), part.missing);

    const slotErrors = tf.mul(tf.matMul(projector, error), part.slotWeight);
    const unweighted = tf.add(tf.mul(error, part.rayWeight), onRays(slotErrors, projector));
    const forOwn = tf.mul(unweighted, tf.reshape(weights, [-1, 1, 1]));
    const forGains = tf.reshape(tf.matMul(part.harmonics, forOwn), [-1, SLOTS, 1, CHANNELS]);
    const forBands = tf.reshape(tf.mul(forGains, band), [-1, SLOTS, BANDS * CHANNELS]);
    const forOutputs = tf.mul(tf.concat([forOwn, onRays(forBands, projector)], 2), part.scale);
    const gradient = tf.reshape(forOutputs, [-1, OUTPUTS]);
    return { squaredError: tf.sum(tf.mul(forOwn, error)), gradient };
  },
};
