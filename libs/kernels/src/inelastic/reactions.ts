import { degeneracyOf, flavoursOf, locate, wedgeWidths, type Plasma } from '@ektlab/grids';
import { kinksOf } from '../kinks.js';
import { branchingsOf, type Branching } from './channels.js';
import { reducedSplittingRate } from './splitting-rate.js';
import { tabulatedSolution } from './splitting-table.js';

/**
 * One point p ↔ k + p′ of the quadrature, which all rays and branchings share. The softest
 * momentum k is a node, so is one of p and p′, and the third lies in a cell.
 */
interface Reaction {
  readonly p: number;
  readonly k: number;
  /** Δp′ p²/2π². */
  readonly measure: number;
  /** The node of k. */
  readonly soft: number;
  /** The node of p if `parentOnNode`, else of p′. */
  readonly node: number;
  readonly parentOnNode: boolean;
  /** The cell of the third momentum. */
  readonly below: number;
  readonly fraction: number;
}

/** The weights of a rule on the nodes that is exact for 1 and for 1/k, as soft gluons go. */
function softGluonWidths(nodes: Float64Array): Float64Array {
  const widths = new Float64Array(nodes.length);
  for (let i = 1; i < nodes.length; i++) {
    const [low, high] = [nodes[i - 1], nodes[i]];
    const lower = (low * high * Math.log(high / low)) / (high - low) - low;
    widths[i - 1] += lower;
    widths[i] += high - low - lower;
  }
  return widths;
}

/** k runs over the nodes, and p′ ≥ k by the trapezoid rule over the kinks of the wedge functions. */
function reactionsOf(nodes: Float64Array): Reaction[] {
  return Array.from(nodes.subarray(0, -1)).flatMap((k, soft) => {
    return kinksOf(nodes, k, soft).map(({ x, node, isShifted }, i, kinks) => {
      const width = (kinks[Math.min(i + 1, kinks.length - 1)].x - kinks[Math.max(i - 1, 0)].x) / 2;
      const p = x + k;
      const { below, fraction } = locate(nodes, isShifted ? x : p);
      const measure = (width * p * p) / (2 * Math.PI ** 2);
      return { p, k, measure, soft, node, parentOnNode: isShifted, below, fraction };
    });
  });
}

interface InelasticQuadrature {
  readonly reactions: readonly Reaction[];
  readonly branchings: readonly Branching[];
  /**
   * As [branching][reaction], for `opacity` = λT* over m_D² and `massRatio` = m_q²/m_D². A reaction
   * moves λ²T* × weight × (loss − gain) particles in unit time from p to k and p′, which changes a
   * node's f by its share of them over the volume of its shell.
   */
  weights(opacity: number, massRatio: number): Float64Array;
}

/** The quadrature of the inelastic kernel on these nodes in p. */
export function inelasticQuadrature(nodes: Float64Array, plasma: Plasma): InelasticQuadrature {
  const reactions = reactionsOf(nodes);
  const branchings = branchingsOf(plasma);
  const nf = flavoursOf(plasma);
  // The rate for a soft quark is constant in k.
  const widthsOf = plasma.species.map(({ statistics }) =>
    statistics === 'bose' ? softGluonWidths(nodes) : wedgeWidths(nodes),
  );

  function weights(opacity: number, massRatio: number): Float64Array {
    const all = new Float64Array(branchings.length * reactions.length);
    let at = 0;
    for (const branching of branchings) {
      const { channel, parent, isSwapped, halves } = branching;
      const share = (halves * plasma.species[parent].degeneracy) / degeneracyOf(plasma);
      const widths = widthsOf[branching.soft];
      const rate = reducedSplittingRate(
        channel,
        nf,
        opacity,
        tabulatedSolution(channel, massRatio),
      );
      for (const { p, k, measure, soft } of reactions) {
        all[at++] = share * widths[soft] * measure * rate(p, isSwapped ? p - k : k);
      }
    }
    return all;
  }

  return { reactions, branchings, weights };
}

export const REACTION_BYTES = 32;

/** Writes each branching's reactions as `Reaction` in assembly/inelastic/layout.ts reads them. */
export function packReactions(
  { reactions, branchings }: InelasticQuadrature,
  momenta: number,
  buffer: ArrayBuffer,
  address: number,
): void {
  const integers = new Uint32Array(buffer, address);
  const floats = new Float32Array(buffer, address);
  let at = 0;
  for (const { parent, soft, hard } of branchings) {
    for (const reaction of reactions) {
      const { fraction, parentOnNode } = reaction;
      const node = (parentOnNode ? parent : hard) * momenta + reaction.node;
      const below = (parentOnNode ? hard : parent) * momenta + reaction.below;
      // The particles that one splitting adds to `node`, `below` and the shell above that. For a soft
      // k, two shares fall on one shell and nearly cancel: add them in double precision.
      const sign = parentOnNode ? 1 : -1;
      const [onBelow, onAbove] = [Number(node === below), Number(node === below + 1)];
      integers[at++] = soft * momenta + reaction.soft;
      integers[at++] = node;
      integers[at++] = below;
      floats[at++] = fraction;
      floats[at++] = Number(parentOnNode);
      floats[at++] = sign * (onBelow + onAbove - 1);
      floats[at++] = sign * (1 - fraction - onBelow);
      floats[at++] = sign * (fraction - onAbove);
    }
  }
}
