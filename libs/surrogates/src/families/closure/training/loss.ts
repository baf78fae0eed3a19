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
import { sum } from 'd3-array';
import { flipped, rowsOf } from '../cell/graph-basis.js';
import { shapeOf } from '../cell/graph-inputs.js';
import { graphRates, tableShape, type GraphForm } from '../cell/graph.js';
import { PROBES } from './probes.js';

/** How much a squared relative error counts: in the harmonics of each l, and in each row of the stress. */
const BAND_WEIGHTS = [1, 0.2, 1, 0.3, 0.2];
const STRESS_WEIGHTS = { ripple: [0, 1, 1, 0, 0], rest: [1, 0, 0, 0.5, 0.5] };
/** And on single rays. */
const RAY_WEIGHT = 0.6;
/** And by how much a probe falls short of returning. */
const PROBE_WEIGHT = 0.015;
/** A step's length and its implicit part go by the pace, so that is kept near the cell's true rate of shear. */
const PACE_WEIGHT = 0.03;
/** A step conserves only at its end. So rates that do not conserve by themselves give it an error of first order. */
const SHRINKING_WEIGHT = 0.3;
/** Past these relative errors a cell's loss grows only linearly, so that a bad label does little harm. */
const KNEES = { sums: 0.25, rays: 0.7, probes: 1 };

/** The rows of a sample on its rays, in their order. */
function rayRows(channels: number): Record<string, number> {
  return {
    moments: channels,
    direction: 3,
    share: 1,
    labels: channels,
    rayWeights: channels,
    stress: STRESS_WEIGHTS.rest.length,
  };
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

/** The same values, through which no gradient flows. */
function constant(tf: Tf, values: Tensor): Tensor {
  return tf.customGrad((given) => ({
    value: tf.add(given as Tensor, 0),
    gradFunc: (dy: Tensor) => tf.mul(dy, 0),
  }))(values);
}

/** The squares while they are small, and their root past the knee. */
function softened(tf: Tf, squares: Tensor, knee: number): Tensor {
  return tf.mul(tf.sub(tf.sqrt(tf.add(squares, knee ** 2)), knee), 2 * knee);
}

/** Gives each cell's loss, and the gradient of their mean. */
export function lossProgram(
  form: GraphForm,
  size: Record<'cells' | 'rays' | 'weights', number>,
): Program {
  const { cells } = size;
  const [channels] = tableShape(form.plasma);
  const rows = Object.entries(rayRows(channels));
  return {
    inputs: {
      onRays: [cells, sum(rows, ([, count]) => count), size.rays],
      ofCell: [cells, 4 + channels ** 2 + 4 * channels * PROBES, 1],
      table: [cells, ...tableShape(form.plasma)],
      stirring: [cells, channels, size.rays],
      jitter: [cells, form.design.cellInputs.length],
      weights: [size.weights],
    },
    compute(tf, { onRays, ofCell, table, stirring, jitter, weights }) {
      let taken = 0;
      const given = Object.fromEntries(
        rows.map(([name, count]) => [name, rowsOf(tf, onRays, (taken += count) - count, count)]),
      );
      const [trust, emphasis, logPace, shearTime] = [0, 1, 2, 3].map((at) =>
        rowsOf(tf, ofCell, at),
      );
      const toShifts = tf.reshape(rowsOf(tf, ofCell, 4, channels ** 2), [
        cells,
        channels,
        channels,
      ]);
      const probeTests = tf.reshape(rowsOf(tf, ofCell, 4 + channels ** 2, -1), [
        cells,
        2,
        channels,
        2 * PROBES,
      ]);
      const { moments, direction, share } = given;
      const weighed = (errors: Tensor, factors: number[]): Tensor =>
        tf.sum(tf.mul(tf.square(errors), tf.tensor(factors, [1, 1, factors.length])), [1, 2], true);

      let losses = trust;
      function compute(blocks: Blocks): Tensor {
        const { rates, shrinking, pace, basis } = graphRates(tf, form, blocks, {
          moments,
          direction,
          share,
          trust,
          table,
          stirring,
          jitter,
        });
        const errors = tf.sub(rates, given.labels);
        const shifts = tf.matMul(toShifts, errors);
        const bands = basis.degrees.map((degree) => BAND_WEIGHTS[degree]);
        const ofBands = weighed(
          tf.matMul(shifts, flipped(tf, tf.mul(basis.harmonics, share))),
          bands,
        );
        const [ofStress, ofLabel] = [errors, given.labels].map((values) =>
          tf.matMul(shapeOf(tf, form.plasma, 'energy', values), flipped(tf, given.stress)),
        );
        const ofRipple = tf.mul(weighed(ofStress, STRESS_WEIGHTS.ripple), emphasis);
        const squares = tf.add(ofBands, tf.add(weighed(ofStress, STRESS_WEIGHTS.rest), ofRipple));
        // An error relative to a noisy label would favour the labels that came out too small. So it
        // is taken relative to the closure's own rate.
        const [own, labelled] = [tf.add(ofLabel, ofStress), ofLabel].map((values) =>
          tf.sum(tf.square(values), 2, true),
        );
        const ofSums = tf.div(
          squares,
          constant(tf, tf.clipByValue(tf.add(tf.sub(own, labelled), 1), 1 / 2, 2)),
        );
        const single = tf.sum(tf.mul(tf.square(errors), given.rayWeights), 2, true);
        const probed = tf.reshape(tf.slice(rates, [0, 0, 0], [-1, -1, 2 * PROBES]), [
          cells,
          1,
          channels,
          -1,
        ]);
        const returns = tf.sum(tf.reshape(tf.mul(probed, probeTests), [cells, 2, -1, PROBES]), 2);
        const lacking = softened(tf, tf.square(tf.relu(tf.add(returns, 1))), KNEES.probes);
        const ofProbes = tf.sum(lacking, [1, 2], true);
        losses = [
          softened(tf, ofSums, KNEES.sums),
          tf.mul(tf.square(tf.sub(tf.log(pace), logPace)), PACE_WEIGHT),
          tf.mul(tf.sum(softened(tf, single, KNEES.rays), 1, true), RAY_WEIGHT / channels),
          tf.mul(ofProbes, PROBE_WEIGHT / PROBES),
          tf.mul(
            softened(tf, basis.mean(tf.square(tf.mul(shrinking, shearTime))), KNEES.sums),
            SHRINKING_WEIGHT,
          ),
        ].reduce((total, part) => tf.add(total, part));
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
