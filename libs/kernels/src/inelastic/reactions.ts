import { locate } from '@ektlab/grids';
import { kinksOf } from '../kinks.js';
import { reducedSplittingRate } from './splitting-rate.js';

/**
 * One point p ↔ k + p′ of the quadrature, which all rays share. The softest momentum k is a node, so
 * is one of p and p′, and the third lies in a cell.
 */
export interface Reaction {
  readonly p: number;
  readonly k: number;
  /** Δk Δp′ p²/2π². */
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

/** The weights of a rule on the nodes that is exact for 1 and for 1/k, as soft emission goes. */
function softWidths(nodes: Float64Array): Float64Array {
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
  const widths = softWidths(nodes);
  return Array.from(nodes.subarray(0, -1)).flatMap((k, soft) => {
    return kinksOf(nodes, k, soft).map(({ x, node, isShifted }, i, kinks) => {
      const width = (kinks[Math.min(i + 1, kinks.length - 1)].x - kinks[Math.max(i - 1, 0)].x) / 2;
      const p = x + k;
      const { below, fraction } = locate(nodes, isShifted ? x : p);
      const measure = (widths[soft] * width * p * p) / (2 * Math.PI ** 2);
      return { p, k, measure, soft, node, parentOnNode: isShifted, below, fraction };
    });
  });
}

interface InelasticQuadrature {
  readonly reactions: readonly Reaction[];
  /**
   * For `opacity` = λT* over m_D². A reaction moves λ²T* × weight × (loss − gain) particles in unit
   * time from p to k and p′, which changes a node's f by its share of them over its radial volume.
   */
  weights(opacity: number): Float64Array;
}

/** The quadrature of the inelastic kernel on these nodes in p. */
export function inelasticQuadrature(nodes: Float64Array): InelasticQuadrature {
  const reactions = reactionsOf(nodes);
  return {
    reactions,
    weights: (opacity) =>
      Float64Array.from(
        reactions,
        ({ measure, p, k }) => measure * reducedSplittingRate(p, k, opacity),
      ),
  };
}

export const REACTION_BYTES = 32;

/** Writes the reactions as `Reaction` in assembly/inelastic/layout.ts reads them. */
export function packReactions(
  reactions: readonly Reaction[],
  buffer: ArrayBuffer,
  address: number,
): void {
  const integers = new Uint32Array(buffer, address);
  const floats = new Float32Array(buffer, address);
  reactions.forEach(({ soft, node, below, fraction, parentOnNode }, index) => {
    // The particles that one splitting adds to `node`, `below` and the node above that.
    const sign = parentOnNode ? 1 : -1;
    const shares = [-sign, sign * (1 - fraction), sign * fraction];
    // For a soft k, two shares fall on one node and nearly cancel: add them in double precision.
    if (node === below || node === below + 1) {
      shares[1 + node - below] += shares[0];
      shares[0] = 0;
    }
    const start = (index * REACTION_BYTES) / 4;
    integers.set([soft, node, below], start);
    floats.set([fraction, Number(parentOnNode), ...shares], start + 3);
  });
}
