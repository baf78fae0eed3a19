// What the networks see of a cell and of its rays, for graph.ts. Tensors are [cell][row][ray].
import type { Plasma } from '@ektlab/grids';
import type { Tf } from '@ektlab/networks';
import type { Tensor } from '@tensorflow/tfjs-core';
import { range } from 'd3-array';
import * as constants from '../../../../assembly/closure/constants.js';
import { ENERGY, NUMBER, P2 } from '../../../../assembly/closure/layout.js';
import { POWERS, thermalShares } from './channels.js';
import type { Design } from './design.js';
import { flipped, mixed, rowsOf, type Basis } from './graph-basis.js';

const { FAINT, FARTHEST, HARDNESS, LEAST_SPREAD, NARROWEST, ONSET, PLACE } = constants;
const { FULLNESS, HEIGHT, LEAST_MEAN, OCCUPANCY, SIZE, SOFTEST, THERMAL_ROOT, WIDTH } = constants;

/** The factors on a species' three moments that give these. */
const SHAPES = {
  energy: [0, 1, 0],
  hardness: [-HARDNESS, HARDNESS, 0],
  width: [WIDTH, -2 * WIDTH, WIDTH],
};
/** Each cofactor of a symmetric tensor is ab − cd. These are the places of a, b, c and d among `products`. */
const COFACTORS = [
  [1, 0, 0, 4, 3, 3],
  [2, 2, 1, 5, 5, 4],
  [5, 4, 3, 3, 4, 5],
  [5, 4, 3, 2, 1, 0],
];
/** How often each of `products` stands in the tensor. */
const TIMES = [1, 1, 1, 2, 2, 2];

/** A cell at rest and T = 1. */
export interface Analysis {
  readonly plasma: Plasma;
  readonly basis: Basis;
  /** G without its surplus, and the amplitudes of that less 1, as [cell][channel][harmonic]. */
  readonly seen: Tensor;
  readonly amplitudes: Tensor;
  /** The whole plasma's G for the energy. */
  readonly energy: Tensor;
  /** As [cell][1][1]: the squared distance from equilibrium, what brings a small one to order 1, and ln(λ/10). */
  readonly distance2: Tensor;
  readonly zoom: Tensor;
  readonly coupling: Tensor;
}

/** The rows of one moment, a row for each species. */
export function momentOf(tf: Tf, channels: Tensor, moment: number): Tensor {
  const count = channels.shape[1] ?? 0;
  if (count === POWERS.length) return rowsOf(tf, channels, moment);
  const picks = range(moment, count, POWERS.length).map((at) =>
    range(count).map((k) => Number(k === at)),
  );
  return mixed(tf, picks, channels);
}

/** One shape of the whole plasma, in which each species counts by its share of the thermal energy. */
export function shapeOf(
  tf: Tf,
  plasma: Plasma,
  shape: keyof typeof SHAPES,
  channels: Tensor,
): Tensor {
  const shares = thermalShares(plasma).filter((_, at) => at % POWERS.length === ENERGY);
  return mixed(
    tf,
    [shares.flatMap((share) => SHAPES[shape].map((each) => share * each))],
    channels,
  );
}

function contrast(tf: Tf, a: Tensor, b: Tensor | 1, floor: number, scale: number): Tensor {
  return tf.div(tf.mul(tf.sub(a, b), 2 * scale), tf.add(tf.add(a, b), floor));
}

/** Of S = ⟨weight n n⟩/⟨weight⟩, as in assembly/closure/spread.ts. */
function spreadOf(
  tf: Tf,
  { mean, products }: Basis,
  weight: Tensor,
): Record<'flatness' | 'elongation' | 'remoteness', Tensor> {
  const column = (values: number[]): Tensor => tf.tensor(values, [1, values.length, 1]);
  const spread = tf.add(
    tf.div(mean(tf.mul(products, weight)), mean(weight)),
    column(TIMES.map((times) => (times === 1 ? LEAST_SPREAD : 0))),
  );
  const [a, b, c, d] = COFACTORS.map((places) =>
    mixed(
      tf,
      places.map((place) => TIMES.map((_, at) => Number(at === place))),
      spread,
    ),
  );
  const cofactors = tf.sub(tf.mul(a, b), tf.mul(c, d));
  const determinant = tf.maximum(
    mixed(tf, [[1, 0, 0, 1, 1, 0]], tf.mul(cofactors, spread)),
    LEAST_SPREAD ** 2,
  );
  const third = tf.div(tf.mul(cofactors, column(TIMES.map((times) => times / 3))), determinant);
  return {
    flatness: tf.mul(tf.log(tf.mul(determinant, 27)), 0.5),
    elongation: tf.sub(mixed(tf, [TIMES.map((times) => 3 * times)], tf.square(spread)), 1),
    remoteness: tf.sqrt(tf.maximum(tf.matMul(flipped(tf, third), products), 1e-12)),
  };
}

/** The cell's inputs that have a row for each species. */
function ofSpecies(tf: Tf, { basis, seen, amplitudes, zoom }: Analysis): Record<string, Tensor> {
  const moments = [NUMBER, ENERGY, P2].map((moment) => momentOf(tf, seen, moment));
  const [number, energy] = moments;
  const [someNumber, someEnergy, someP2] = moments.map((each) => tf.add(each, FAINT));
  const soft = tf.minimum(tf.div(someNumber, someEnergy), SOFTEST);
  const hard = tf.minimum(tf.div(someEnergy, someP2), SOFTEST);
  const [mass, hardNumber] = [tf.mul(number, soft), tf.mul(energy, hard)];
  const logarithm = (mean: Tensor): Tensor =>
    tf.mul(tf.log(tf.mul(tf.add(mean, LEAST_MEAN), 1 / (1 + LEAST_MEAN))), zoom);
  const means = logarithm(tf.add(tf.slice(amplitudes, [0, 0, 0], [-1, -1, 1]), 1));
  const pooled = (values: Tensor): Tensor => logarithm(basis.mean(values));
  return {
    number: momentOf(tf, means, NUMBER),
    energy: momentOf(tf, means, ENERGY),
    p2: momentOf(tf, means, P2),
    mass: pooled(mass),
    crowding: pooled(tf.mul(tf.square(mass), soft)),
    hardNumber: pooled(hardNumber),
    hardCrowding: pooled(tf.mul(tf.square(tf.mul(hardNumber, hard)), hard)),
  };
}

/** The same for a ray, before the zoom. It sees these values of G, and the whole plasma's for the energy. */
function ofSpeciesOnRay(tf: Tf, veiled: Tensor, whole: Tensor): Record<string, Tensor> {
  const [number, energy, p2] = [NUMBER, ENERGY, P2].map((moment) => momentOf(tf, veiled, moment));
  const [someNumber, someEnergy] = [number, energy].map((each) => tf.add(each, FAINT));
  const root = tf.sqrt(tf.sqrt(someEnergy));
  const thermal = tf.mul(tf.div(someEnergy, root), THERMAL_ROOT);
  return {
    size: tf.mul(tf.sub(root, THERMAL_ROOT), SIZE),
    hardness: contrast(tf, energy, number, FAINT, HARDNESS),
    width: contrast(tf, tf.mul(number, p2), tf.square(energy), FAINT * FAINT, WIDTH),
    portion: contrast(tf, energy, whole, FAINT, 1),
    occupancy: contrast(tf, someNumber, thermal, 0, OCCUPANCY),
  };
}

/** The inputs that the design names: the cell's as [cell][input], and the rays' as [cell][input][ray]. */
export function inputsOf(
  tf: Tf,
  design: Design,
  analysis: Analysis,
): Record<'shared' | 'own', Tensor> {
  const { plasma, basis, amplitudes, energy, distance2, zoom, coupling } = analysis;
  const shapes = (['energy', 'hardness', 'width'] as const).map((shape) =>
    shapeOf(tf, plasma, shape, amplitudes),
  );
  const [energies, hardnesses, widths] = shapes;
  const band = (degree: number, values: Tensor): Tensor =>
    tf.mul(
      values,
      tf.tensor(
        basis.degrees.map((l) => Number(l === degree)),
        [1, 1, basis.degrees.length],
      ),
    );
  const total = (degree: number, values: Tensor): Tensor => tf.sum(band(degree, values), 2, true);
  const zoom2 = tf.square(zoom);
  const overlap = (degree: number, a: Tensor, b = a): Tensor =>
    tf.mul(total(degree, tf.mul(a, b)), zoom2);
  const size = (degree: number): Tensor => tf.sqrt(tf.add(overlap(degree, energies), 1e-12));
  const onRays = (degree: number, values: Tensor): Tensor =>
    tf.matMul(band(degree, values), basis.harmonics);
  const peak = tf.add(basis.mean(tf.square(tf.sub(energy, 1))), 1);
  const { flatness, elongation, remoteness } = spreadOf(tf, basis, tf.square(energy));
  const pressure = spreadOf(tf, basis, energy);
  const [veiled, veiledEnergy] = [analysis.seen, energy].map((each) => tf.add(each, design.veil));

  const ofCell: Record<string, Tensor> = {
    distance: tf.minimum(tf.mul(tf.log(tf.add(distance2, ONSET)), 0.5), FARTHEST),
    hardness: tf.mul(total(0, hardnesses), zoom),
    width: tf.mul(total(0, widths), zoom),
    narrowness: tf.minimum(tf.log(peak), NARROWEST),
    size2: size(2),
    size3: size(3),
    size4: size(4),
    coupling,
    trust: tf.log(basis.trust),
    power1: overlap(1, hardnesses),
    power3: overlap(3, energies),
    hardness2: overlap(2, energies, hardnesses),
    width2: overlap(2, energies, widths),
    flatness,
    elongation,
    pressure: pressure.flatness,
    softPressure: spreadOf(tf, basis, rowsOf(tf, analysis.seen, NUMBER)).flatness,
    hardPressure: spreadOf(tf, basis, rowsOf(tf, analysis.seen, P2)).flatness,
  };
  const ofRay: Record<string, Tensor> = {
    place: contrast(tf, remoteness, 1, 0, PLACE),
    rank: contrast(tf, energy, peak, 0, 1),
    slant: contrast(tf, pressure.remoteness, 1, 0, PLACE),
    fullness: contrast(tf, energy, 1, 0, FULLNESS),
    height: contrast(
      tf,
      tf.sqrt(tf.maximum(tf.mul(veiledEnergy, tf.exp(pressure.flatness)), 1e-12)),
      1,
      0,
      HEIGHT,
    ),
    hardness1: onRays(1, hardnesses),
    energy2: onRays(2, energies),
    hardness2: onRays(2, hardnesses),
    width2: onRays(2, widths),
    energy3: onRays(3, energies),
    energy4: onRays(4, energies),
  };
  const quadrupole = overlap(2, momentOf(tf, amplitudes, ENERGY), energies);

  function stacked(
    names: readonly string[],
    whole: Record<string, Tensor>,
    each: Record<string, Tensor>,
  ): Tensor {
    const rows = names.map((name) => {
      const [owner, quantity] = name.split('.');
      if (!quantity) return whole[name];
      return rowsOf(
        tf,
        each[quantity],
        plasma.species.findIndex((one) => one.name === owner),
      );
    });
    return tf.concat(rows, 1);
  }
  const shared = stacked(design.cellInputs, ofCell, { ...ofSpecies(tf, analysis), quadrupole });
  return {
    shared: tf.reshape(shared, [-1, design.cellInputs.length]),
    own: tf.mul(stacked(design.rayInputs, ofRay, ofSpeciesOnRay(tf, veiled, veiledEnergy)), zoom),
  };
}
