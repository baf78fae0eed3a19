// dΓ/dk is T* times a function of the opacity λT*/m_D² and of m_q²/m_D², whose logarithm is
// tabulated.
import { degeneracyOf, flavoursOf, GLUON, type Grid } from '@ektlab/grids';
import { inelasticQuadrature } from '@ektlab/kernels';
import type { Tensor } from '@tensorflow/tfjs-core';
import { range } from 'd3-array';
import { cellSum, constant, scatterersOf, screenersOf, type GraphState } from './graph-state.js';

/** The opacity of equilibrium is about 3/T, and the table reaches a factor of 150 either way. */
const OPACITY = { centre: Math.log(3), spacing: 0.125, half: 40 };
const OPACITY_STEPS = range(-OPACITY.half, OPACITY.half + 1);

/** The weights are smooth in x = ln(m_q²/m_D² − MASS_OFFSET), and are interpolated in x. */
const MASS_OFFSET = 0.1;

/**
 * Chebyshev's nodes in x, from a plasma with no quarks to one with no gluons. With three flavours,
 * or none, the ratio is the same in every state, and there is one node.
 */
function massNodesOf({ plasma }: Grid): number[] {
  const ratios = [2 / 9, 2 / (3 * (flavoursOf(plasma) || 3))];
  const [first, last] = ratios.map((ratio) => Math.log(ratio - MASS_OFFSET));
  const count = 1 + Math.ceil(2 * Math.sqrt(Math.abs(last - first)));
  return range(count).map(
    (k) => (first + last + (last - first) * Math.cos((Math.PI * (k + 0.5)) / count)) / 2,
  );
}

/** An export records a graph for each member, and all have one table. */
const tables = new WeakMap<Grid, Float32Array[]>();

/** For each branching, ln(weight) as [mass ratio][opacity][reaction]. */
function tablesOf(grid: Grid): Float32Array[] {
  const known = tables.get(grid);
  if (known) return known;
  const { reactions, branchings, weights } = inelasticQuadrature(grid.p, grid.plasma);
  const rows = massNodesOf(grid).flatMap((x) =>
    OPACITY_STEPS.map((step) =>
      weights(Math.exp(OPACITY.centre + step * OPACITY.spacing), MASS_OFFSET + Math.exp(x)),
    ),
  );
  const count = reactions.length;
  const made = branchings.map((_, branching) =>
    new Float32Array(rows.length * count).map((_, at) =>
      Math.log(Math.max(rows[Math.floor(at / count)][branching * count + (at % count)], 1e-30)),
    ),
  );
  tables.set(grid, made);
  return made;
}

/** Each cell's share of each row of the tables, as [cells, rows]. */
function blendOf(state: GraphState, opacity: Tensor, massRatio: Tensor): Tensor {
  const { tf, grid } = state;
  const column = (values: Tensor): Tensor => tf.reshape(values, [-1, 1]);
  const position = tf.div(tf.sub(tf.log(column(opacity)), OPACITY.centre), OPACITY.spacing);
  const distances = tf.sub(
    tf.clipByValue(position, -OPACITY.half, OPACITY.half),
    constant(tf, OPACITY_STEPS, [1, OPACITY_STEPS.length]),
  );
  const wedges: Tensor = tf.relu(tf.sub(1, tf.abs(distances)));
  const x = tf.log(tf.sub(column(massRatio), MASS_OFFSET));
  const nodes = massNodesOf(grid);
  const parts = nodes.map((node) =>
    nodes
      .filter((other) => other !== node)
      .reduce((part, other) => tf.mul(part, tf.div(tf.sub(x, other), node - other)), wedges),
  );
  return tf.concat(parts, 1);
}

/** For each branching, its reactions' splittings per unit of loss − gain, as [cells, 1, reactions]. */
export function splittingWeights(state: GraphState, lambda: number): Tensor[] {
  const { tf, grid, f, p } = state;
  // As `mediumOf` has them. The volumes hold each species' share of ν.
  const coupling = (lambda * degeneracyOf(grid.plasma)) / GLUON.degeneracy;
  const debyeMass2 = tf.mul(screenersOf(state, f), 4 * coupling);
  const ownVolumes = grid.plasma.species.flatMap(() => [...grid.radialVolume]);
  const ownVolume = tf.mul(
    constant(tf, ownVolumes, [1, ownVolumes.length, 1]),
    constant(tf, grid.rayShare, [1, 1, grid.rays]),
  );
  const quarkMass2 = tf.mul(cellSum(tf, tf.mul(f, tf.div(ownVolume, p))), (8 / 9) * lambda);
  const tStar = tf.div(tf.mul(scatterersOf(state, f), 2 * coupling), debyeMass2);

  const opacity = tf.div(tf.mul(tStar, lambda), debyeMass2);
  const blend = blendOf(state, opacity, tf.div(quarkMass2, debyeMass2));
  const rows = massNodesOf(grid).length * OPACITY_STEPS.length;
  return tablesOf(grid).map((table) => {
    const count = table.length / rows;
    const weights = tf.exp(tf.matMul(blend, constant(tf, table, [rows, count])));
    return tf.mul(tf.reshape(weights, [-1, 1, count]), tf.mul(tStar, lambda ** 2));
  });
}
