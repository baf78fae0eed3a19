// The loss of a batch of cells. Three moments cannot give each ray's rate exactly, but an evolution
// needs only the low harmonics, and an event needs above all the rates of the laboratory's stress.
import {
  blocksOf,
  pullBack,
  type Blocks,
  type NetworkSpec,
  type Program,
  type Tf,
} from '@ektlab/networks';
import type { Tensor } from '@tensorflow/tfjs-core';
import { flipped, rowsOf } from '../cell/graph-basis.js';
import { shapeOf } from '../cell/graph-inputs.js';
import { graphRates, tableShape, type GraphForm } from '../cell/graph.js';

/** How much a squared relative error counts: in the harmonics of each l, and in each row of the stress. */
const BAND_WEIGHTS = [1, 0.2, 1, 0.3, 0.2];
const STRESS_WEIGHTS = [1, 1, 1, 0.5, 0.5];
/** And on single rays. A rough sample says nothing of the rest, and so more of its rays. */
const RAY_WEIGHT = { smooth: 0.15, rough: 0.3 };
/** A step predicts its middle without the rays' network, so its part in the harmonics is kept small. */
const RAYS_PART = 0;
/** Past these relative errors a cell's loss grows only linearly, so that a bad label does little harm. */
const KNEES = { sums: 0.15, rays: 0.7 };

/** The rows of a sample on its rays: moments, their rates, direction, share, weight and the stress. */
export function rayRows(channels: number): number[] {
  return [channels, channels, 3, 1, 1, STRESS_WEIGHTS.length];
}

/** The gradients of Σ `cotangent` × `compute` for `others`, and last for the flat `weights`. */
export function pullBackToWeights(
  tf: Tf,
  { spec, weights }: { spec: NetworkSpec; weights: Tensor },
  compute: (blocks: Blocks, ...others: Tensor[]) => Tensor,
  { cotangent, others = [] }: { cotangent: Tensor; others?: Tensor[] },
): Tensor[] {
  const blocks = blocksOf(spec);
  const parts = blocks.map(({ start, end, shape }) =>
    tf.reshape(tf.slice(weights, start, end - start), shape),
  );
  const gradients = pullBack(
    tf,
    (...given) =>
      compute(
        Object.fromEntries(blocks.map(({ name }, at) => [name, given[at]])),
        ...given.slice(blocks.length),
      ),
    [...parts, ...others],
    cotangent,
  );
  const forWeights = gradients.slice(0, blocks.length).map((each) => tf.reshape(each, [-1]));
  return [...gradients.slice(blocks.length), tf.concat(forWeights)];
}

/** Gives each cell's loss, and the gradient of their mean. */
export function lossProgram(
  form: GraphForm,
  size: Record<'cells' | 'rays' | 'weights', number>,
): Program {
  const { cells } = size;
  const [channels] = tableShape(form.plasma);
  const rows = rayRows(channels);
  return {
    inputs: {
      onRays: [cells, rows.reduce((a, b) => a + b), size.rays],
      ofCell: [cells, 2 + channels ** 2, 1],
      table: [cells, ...tableShape(form.plasma)],
      jitter: [cells, form.design.cellInputs.length],
      weights: [size.weights],
    },
    compute(tf, { onRays, ofCell, table, jitter, weights }) {
      let taken = 0;
      const [moments, labels, direction, share, rayWeight, stress] = rows.map((count) =>
        rowsOf(tf, onRays, (taken += count) - count, count),
      );
      const [trust, isSmooth] = [0, 1].map((at) => rowsOf(tf, ofCell, at));
      const toShifts = tf.reshape(rowsOf(tf, ofCell, 2, -1), [cells, channels, channels]);
      const weighed = (errors: Tensor, factors: number[]): Tensor =>
        tf.sum(tf.mul(tf.square(errors), tf.tensor(factors, [1, 1, factors.length])), [1, 2], true);

      const softened = (squares: Tensor, knee: number): Tensor =>
        tf.mul(tf.sub(tf.sqrt(tf.add(squares, knee ** 2)), knee), 2 * knee);

      let losses = isSmooth;
      function compute(blocks: Blocks): Tensor {
        const { rates, ofRays, basis } = graphRates(tf, form, blocks, {
          moments,
          direction,
          share,
          trust,
          table,
          jitter,
        });
        const errors = tf.sub(rates, labels);
        const shifts = tf.matMul(toShifts, errors);
        const bands = basis.degrees.map((degree) => BAND_WEIGHTS[degree]);
        const ofStress = tf.matMul(shapeOf(tf, form.plasma, 'energy', errors), flipped(tf, stress));
        let ofSums = tf.add(
          weighed(basis.project(shifts), bands),
          weighed(ofStress, STRESS_WEIGHTS),
        );
        if (RAYS_PART)
          ofSums = tf.add(
            ofSums,
            weighed(
              tf.matMul(toShifts, basis.project(ofRays)),
              bands.map((each) => RAYS_PART * each),
            ),
          );
        const single = tf.sum(tf.matMul(tf.square(shifts), flipped(tf, rayWeight)), 1, true);
        const factor = tf.add(
          tf.mul(isSmooth, RAY_WEIGHT.smooth - RAY_WEIGHT.rough),
          RAY_WEIGHT.rough,
        );
        losses = tf.add(
          tf.mul(softened(ofSums, KNEES.sums), isSmooth),
          tf.mul(softened(single, KNEES.rays), factor),
        );
        return tf.keep(losses);
      }
      const cotangent = tf.tensor(Array(cells).fill(1 / cells), [cells, 1, 1]);
      const [gradient] = pullBackToWeights(tf, { spec: form.spec, weights }, compute, {
        cotangent,
      });
      return { losses, gradient };
    },
  };
}
