import { statisticsSign, type Grid } from '@ektlab/grids';
import { inelasticQuadrature, type Physics } from '@ektlab/kernels';
import { mapValues } from '@ektlab/base';
import type { Tensor } from '@tensorflow/tfjs-core';
import { shellTableOf } from '../state/shells.js';
import { splittingWeights } from './graph-splitting-weights.js';
import { constant, finalStateFactor, occupancyAt, type GraphState } from './graph-state.js';

type Quadrature = ReturnType<typeof inelasticQuadrature>;

/** The particles that one splitting adds at the parent p, and at its daughters k and p′. */
const GAINS = { parent: -1, soft: 1, hard: 1 };
type Leg = keyof typeof GAINS;

/** The wedge functions at each leg of each reaction, as [momenta, reactions]. */
function wedgesOf({ p }: Grid, { reactions }: Quadrature): Record<Leg, Float64Array> {
  const wedges = mapValues(GAINS, () => new Float64Array(p.length * reactions.length));
  const { parent, soft, hard } = wedges;
  reactions.forEach((reaction, index) => {
    const [onNode, between] = reaction.parentOnNode ? [parent, hard] : [hard, parent];
    const at = (node: number): number => node * reactions.length + index;
    soft[at(reaction.soft)] = 1;
    onNode[at(reaction.node)] = 1;
    between[at(reaction.below)] = 1 - reaction.fraction;
    between[at(reaction.below + 1)] = reaction.fraction;
  });
  return wedges;
}

/** What one splitting adds to each shell, as [shells, reactions], for the species of its legs. */
function changeOf(
  { plasma }: Grid,
  wedges: Record<Leg, Float64Array>,
  species: Record<Leg, number>,
): Float64Array {
  const change = new Float64Array(plasma.species.length * wedges.soft.length);
  for (const leg of Object.keys(GAINS) as Leg[]) {
    const own = change.subarray(species[leg] * wedges[leg].length);
    wedges[leg].forEach((value, at) => (own[at] += GAINS[leg] * value));
  }
  return change;
}

/** The solver's inelastic kernel, on its own quadrature, as matrix products. */
export function exactInelasticGraph(state: GraphState, physics: Physics): Tensor {
  const { tf, grid, f, p, xi, temperature } = state;
  const [momenta, shells] = [grid.p.length, grid.shells.length];
  const quadrature = inelasticQuadrature(grid.p, grid.plasma);
  const count = quadrature.reactions.length;
  const wedges = wedgesOf(grid, quadrature);
  const byRay = (values: Tensor): Tensor =>
    tf.reshape(tf.transpose(values, [0, 2, 1]), [-1, shells]);

  const entropic = physics.interpolation === 'entropic';
  const source = byRay(entropic ? xi : f);
  const matrices = mapValues(wedges, (values) => constant(tf, values, [momenta, count]));
  const legsOfSpecies = grid.plasma.species.map((species, index) => {
    const own = tf.slice(source, [0, index * momenta], [-1, momenta]);
    const sign = statisticsSign(species);
    return mapValues(matrices, (matrix) => {
      const value = tf.matMul(own, matrix);
      const occupancy = entropic ? occupancyAt(tf, sign, value) : value;
      // A fermion's 1 − f is its f at −ξ, which keeps the digits of a node that is nearly full.
      const room =
        entropic && sign < 0
          ? occupancyAt(tf, sign, tf.neg(value))
          : finalStateFactor(tf, sign, occupancy);
      return { occupancy, room };
    });
  });
  // Loss is gain × exp(ξ_k + ξ_p′ − ξ_p), and leaving out p/T, which cancels, keeps the digits.
  const deviation = byRay(tf.sub(xi, tf.div(p, temperature)));
  const weights = splittingWeights(state, physics.lambda);

  const deposits = quadrature.branchings.map((branching, index): Tensor => {
    const { parent, soft, hard } = mapValues(GAINS, (_, leg) => legsOfSpecies[branching[leg]][leg]);
    const change = constant(tf, changeOf(grid, wedges, branching), [shells, count]);
    const gain = tf.mul(tf.mul(soft.occupancy, hard.occupancy), parent.room);
    const balance = entropic
      ? tf.mul(gain, tf.expm1(tf.matMul(deviation, change)))
      : tf.sub(tf.mul(parent.occupancy, tf.mul(soft.room, hard.room)), gain);
    const flux = tf.mul(tf.reshape(balance, [-1, grid.rays, count]), weights[index]);
    return tf.matMul(tf.reshape(flux, [-1, count]), tf.transpose(change));
  });
  const total = deposits.reduce((sum, part) => tf.add(sum, part));
  return tf.div(
    tf.transpose(tf.reshape(total, [-1, grid.rays, shells]), [0, 2, 1]),
    constant(tf, shellTableOf(grid).volume, [1, shells, 1]),
  );
}
