// The rates of assembly/closure for cells at rest and T = 1, in tensor operations: for training,
// for the export, and as the tests' reference. Tensors are [cell][row][ray].
import type { Plasma } from '@ektlab/grids';
import { applyInContext, blocksOf, type Blocks, type NetworkSpec, type Tf } from '@ektlab/networks';
import type { Tensor } from '@tensorflow/tfjs-core';
import { range, sum } from 'd3-array';
import * as constants from '../../../../assembly/closure/constants.js';
import { BANDS, ENERGY, FINE, P2 } from '../../../../assembly/closure/layout.js';
import { entropyMatrix, POWERS } from './channels.js';
import { outputRates, type Closure, type LinearClosure } from './closure.js';
import type { Design } from './design.js';
import { basisOf, flipped, mixed, rowsOf, type Basis } from './graph-basis.js';
import type { Coverage, GraphRays } from './graph-basis.js';
import { inputsOf, momentOf, shapeOf } from './graph-inputs.js';

const { BACKGROUND, LARGEST_AMPLITUDE, LEAST_LOG_PACE, LEAST_PACE, MOST_LOG_PACE, ONSET } =
  constants;

/** What is fixed when a graph is made. */
export interface GraphForm {
  readonly plasma: Plasma;
  readonly design: Design;
  readonly spec: NetworkSpec;
  readonly coverage: Coverage;
}

export interface GraphCells extends GraphRays {
  readonly moments: Tensor;
  /** What `couplingTable` gives for each cell. */
  readonly table: Tensor;
  /** Noise that training adds to the cell network's inputs, as [cell][input]. */
  readonly jitter?: Tensor;
  /** Factors near 1 on the moments. Training puts them in the correction, and not in the linear rates. */
  readonly stirring?: Tensor;
}

export interface GraphRates {
  /** dG/dt. */
  readonly rates: Tensor;
  /** The rate at which they shrink each ray's spectrum to conserve, as [cell][1][ray]. */
  readonly shrinking: Tensor;
  /** The rates of the finest harmonics near equilibrium, at the cell's pace, as [cell][channel][channel]. */
  readonly fine: Tensor;
  /** The factor on all rates, as [cell][1][1]. */
  readonly pace: Tensor;
  readonly basis: Basis;
}

/** The shape of a `couplingTable`. */
export function tableShape({ species }: Plasma): [number, number] {
  const channels = POWERS.length * species.length;
  return [channels, (2 + BANDS) * channels + 2];
}

/**
 * All that depends on λ, so that cells of any λ can share a graph. A channel's row has its part of
 * A_fine, of A_fine − A_l for each band, and of `outputRates`, then the decay of its surplus, and ln(λ/10).
 */
export function couplingTable(closure: LinearClosure & { readonly lambda: number }): Float32Array {
  const { plasma, linear, lambda } = closure;
  const [channels] = tableShape(plasma);
  const toRates = outputRates(closure);
  const rows = range(channels).map((channel) => {
    const row = (band: number): number[] =>
      linear[band].slice(channel * channels, (channel + 1) * channels);
    const fine = row(FINE);
    const spared = range(BANDS).flatMap((band) => row(band).map((rate, at) => fine[at] - rate));
    const decay = sum(fine.slice(channel - P2, channel + 1));
    return [...fine, ...spared, ...toRates.getRow(channel), decay, Math.log(lambda / 10)];
  });
  return Float32Array.from(rows.flat());
}

/** The part of a hard ray's p² that the rates do not see, in the rows for p². */
function surplusOf(tf: Tf, moments: Tensor, { plasma, design }: GraphForm): Tensor {
  const [energy, p2] = [ENERGY, P2].map((moment) => momentOf(tf, moments, moment));
  const above = tf.relu(tf.sub(p2, energy));
  const ratio = tf.div(above, tf.add(tf.mul(energy, design.hardestSeen), 1e-15));
  const surplus = tf.sub(above, tf.div(above, tf.sqrt(tf.add(tf.square(ratio), 1))));
  const species = range(plasma.species.length);
  const places = species.flatMap((own) =>
    POWERS.map((_, n) => species.map((each) => Number(each === own && n === P2))),
  );
  return mixed(tf, places, surplus);
}

/** The change of the moments when each ray's spectrum is stretched at unit rate. */
function dilationOf(tf: Tf, { species }: Plasma, moments: Tensor): Tensor {
  const powers = species.flatMap(() => POWERS.map((_, n) => n));
  return tf.mul(moments, tf.tensor(powers, [1, powers.length, 1]));
}

/** The rate a + b·n at which each ray's spectrum must shrink, so that these rates keep T^0μ. */
function shrinkingOf(
  tf: Tf,
  plasma: Plasma,
  { mean, axes }: Basis,
  moments: Tensor,
  rates: Tensor,
): Tensor {
  const energy = shapeOf(tf, plasma, 'energy', moments);
  // The modes are made orthogonal under the energy, so that each can be taken out alone.
  const modes: Tensor[] = [];
  const duals: Tensor[] = [];
  for (const axis of [tf.add(tf.mul(energy, 0), 1), ...axes]) {
    const mode = modes.reduce(
      (rest, other, at) =>
        tf.sub(rest, tf.mul(other, mean(tf.mul(tf.mul(rest, energy), duals[at])))),
      axis,
    );
    modes.push(mode);
    duals.push(tf.div(mode, tf.add(mean(tf.mul(energy, tf.square(mode))), 1e-9)));
  }
  const parts = mean(tf.mul(tf.concat(duals, 1), shapeOf(tf, plasma, 'energy', rates)));
  return tf.matMul(flipped(tf, parts), tf.concat(modes, 1));
}

/** The share of the correction that the entropy allows. */
function allowedShare(
  tf: Tf,
  plasma: Plasma,
  { mean }: Basis,
  { seen, linear, correction }: Record<'seen' | 'linear' | 'correction', Tensor>,
): Tensor {
  const slope = mixed(tf, entropyMatrix(plasma), tf.sub(seen, 1));
  const growth = (rates: Tensor): Tensor => tf.sum(mean(tf.mul(slope, rates)), 1, true);
  const allowed = tf.maximum(tf.mul(growth(linear), LEAST_PACE - 1), 1e-15);
  const gain = shapeOf(tf, plasma, 'energy', mean(correction));
  const asked = tf.sub(growth(correction), tf.mul(gain, growth(dilationOf(tf, plasma, seen))));
  return tf.div(allowed, tf.maximum(asked, allowed));
}

/** `blocks` are the network's weights. */
export function graphRates(tf: Tf, form: GraphForm, blocks: Blocks, cells: GraphCells): GraphRates {
  const { plasma, design, spec } = form;
  const { moments, table } = cells;
  const [channels] = tableShape(plasma);
  const basis = basisOf(tf, cells, form.coverage);
  const { degrees, harmonics } = basis;
  let taken = 0;
  const [fine, spared, toRates, decay, couplings] = [
    channels,
    BANDS * channels,
    channels,
    1,
    1,
  ].map((width) => tf.slice(table, [0, 0, (taken += width) - width], [-1, -1, width]));
  /** For rows [band][channel] of amplitudes: 1 in the harmonics of that band. */
  const inBands = (bands: readonly number[]): Tensor =>
    tf.tensor([
      bands.flatMap((band) => range(channels).map(() => degrees.map((l) => Number(l === band)))),
    ]);
  const sums = (count: number): number[][] =>
    range(channels).map((to) =>
      range(count * channels).map((from) => Number(from % channels === to)),
    );

  const surplus = surplusOf(tf, moments, form);
  function analysed(values: Tensor): Record<'seen' | 'excess' | 'amplitudes' | 'byBand', Tensor> {
    const excess = tf.sub(values, 1);
    const amplitudes = tf.clipByValue(basis.project(excess), -LARGEST_AMPLITUDE, LARGEST_AMPLITUDE);
    const repeated = range(BANDS).map(() => amplitudes);
    const byBand = tf.mul(tf.concat(repeated, 1), inBands(range(BANDS)));
    return { seen: values, excess, amplitudes, byBand };
  }
  const own = analysed(tf.sub(moments, surplus));
  const kept = tf.matMul(tf.matMul(spared, own.byBand), harmonics);
  const linear = tf.sub(kept, tf.add(tf.matMul(fine, own.excess), tf.mul(surplus, decay)));

  const { seen, excess, amplitudes, byBand } = cells.stirring
    ? analysed(tf.mul(own.seen, cells.stirring))
    : own;
  const energy = shapeOf(tf, plasma, 'energy', seen);
  const distance2 = tf.mul(tf.sum(basis.mean(tf.square(excess)), 1, true), 1 / channels);
  const softened = tf.add(distance2, ONSET);
  const [say, zoom] = [
    tf.div(distance2, softened),
    tf.sqrt(tf.div(tf.add(distance2, 1), softened)),
  ];
  const coupling = rowsOf(tf, couplings, 0);
  const inputs = inputsOf(tf, design, {
    plasma,
    basis,
    seen,
    amplitudes,
    energy,
    distance2,
    zoom,
    coupling,
  });
  const { outputs, further } = applyInContext(
    tf,
    { spec, blocks },
    { ...inputs, shared: cells.jitter ? tf.add(inputs.shared, cells.jitter) : inputs.shared },
  );

  const scaled = tf.mul(outputs, tf.mul(tf.add(energy, BACKGROUND), tf.div(say, zoom)));
  let asked = rowsOf(tf, scaled, 0, channels);
  if (design.bands.length > 0) {
    const sent = tf.mul(basis.project(rowsOf(tf, scaled, channels, -1)), inBands(design.bands));
    asked = tf.add(asked, tf.matMul(mixed(tf, sums(design.bands.length), sent), harmonics));
  }
  const ofRays = tf.matMul(toRates, asked);

  const tuning = tf.reshape(further, [further.shape[0], -1, 1]);
  const changes = tf.reshape(rowsOf(tf, tuning, 1, -1), [-1, BANDS + 1, channels, channels]);
  const inRows = tf.reshape(tf.transpose(changes, [0, 2, 1, 3]), [
    -1,
    channels,
    (BANDS + 1) * channels,
  ]);
  const matrices = tf.matMul(tf.mul(toRates, say), inRows);
  const ofBands = tf.matMul(tf.slice(matrices, [0, 0, 0], [-1, -1, BANDS * channels]), byBand);
  const ofFine = tf.matMul(tf.slice(matrices, [0, 0, BANDS * channels], [-1, -1, -1]), excess);
  const correction = tf.add(ofRays, tf.add(ofFine, tf.matMul(ofBands, harmonics)));

  const pace = tf.exp(
    tf.mul(tf.clipByValue(rowsOf(tf, tuning, 0), LEAST_LOG_PACE, MOST_LOG_PACE), say),
  );
  const factor = tf.mul(pace, allowedShare(tf, plasma, basis, { ...own, linear, correction }));
  const rates = tf.add(tf.mul(linear, pace), tf.mul(correction, factor));
  const shrinking = shrinkingOf(tf, plasma, basis, moments, rates);
  return {
    rates: tf.sub(rates, tf.mul(dilationOf(tf, plasma, moments), shrinking)),
    shrinking,
    fine: tf.mul(fine, pace),
    pace,
    basis,
  };
}

/** dG/dt of a trained closure, for tensors [cell][ray][…]. */
export function closureRates(
  tf: Tf,
  closure: Closure,
  cells: Readonly<Record<'moments' | 'direction' | 'share', Tensor>>,
): Tensor {
  const { spec, weights } = closure.network;
  const blocks = blocksOf(spec).map(({ name, shape, start, end }) => [
    name,
    tf.tensor(weights.subarray(start, end), shape),
  ]);
  const [moments, direction, share] = [cells.moments, cells.direction, cells.share].map((each) =>
    flipped(tf, each),
  );
  const one = tf.tensor(couplingTable(closure), [1, ...tableShape(closure.plasma)]);
  const table = tf.concat(range(moments.shape[0]).map(() => one));
  const form = { ...closure, spec, coverage: 'any' } as const;
  return flipped(
    tf,
    graphRates(tf, form, Object.fromEntries(blocks), { moments, direction, share, table }).rates,
  );
}
