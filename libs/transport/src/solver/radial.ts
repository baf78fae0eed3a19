// What is interpolated is ξ = ln(1/f ± 1), which in equilibrium is p/T: any cubic is exact for it.
import { softerXi, type Species } from '@ektlab/grids';

/**
 * Next to an empty node a cubic overshoots. It may fall to this, where its nearest nodes have at
 * least `xi`. That is negative for fermions with f > ½.
 */
export function leastBeside(xi: number): number {
  return xi * (xi < 0 ? 1.03 : 0.97);
}

/** Lagrange's weights at `x` for the four nodes from `first`. */
export function setCubicWeights(
  weights: Float64Array,
  nodes: Float64Array,
  first: number,
  x: number,
): void {
  for (let i = 0; i < 4; i++) {
    let weight = 1;
    for (let j = 0; j < 4; j++) {
      if (j !== i) weight *= (x - nodes[first + j]) / (nodes[first + i] - nodes[first + j]);
    }
    weights[i] = weight;
  }
}

/** Sets `to` to the `xi` of a ray at `scale` × each of the rising `targets`. */
export type Resample = (
  xi: Float64Array,
  targets: Float64Array,
  scale: number,
  to: Float64Array,
) => void;

/** Above the `nodes` ξ goes on as p, and below them as the species' softest modes do. */
export function createResampling(species: Species, nodes: Float64Array): Resample {
  const last = nodes.length - 1;
  const inverse = (order: number): Float64Array =>
    nodes.map((p, i) => 1 / (nodes[Math.min(i + order, last)] - p));
  const [over1, over2, over3] = [1, 2, 3].map(inverse);
  return (xi, targets, scale, to) => {
    let below = 0;
    for (let target = 0; target < targets.length; target++) {
      const p = scale * targets[target];
      if (p >= nodes[last]) to[target] = (xi[last] * p) / nodes[last];
      else if (p < nodes[0]) to[target] = softerXi(species, xi[0], p / nodes[0]);
      else {
        while (nodes[below + 1] <= p) below++;
        // Newton's form, by divided differences.
        const i = Math.min(Math.max(below - 1, 0), last - 3);
        const a = (xi[i + 1] - xi[i]) * over1[i];
        const b = (xi[i + 2] - xi[i + 1]) * over1[i + 1];
        const c = (xi[i + 3] - xi[i + 2]) * over1[i + 2];
        const second = (b - a) * over2[i];
        const third = ((c - b) * over2[i + 1] - second) * over3[i];
        const slope = a + (p - nodes[i + 1]) * (second + (p - nodes[i + 2]) * third);
        const least = leastBeside(Math.min(xi[below], xi[below + 1]));
        to[target] = Math.max(xi[i] + (p - nodes[i]) * slope, least);
      }
    }
  };
}
