import { OCCUPANCY_FLOOR, type Grid } from '@ektlab/grids';
import type { Physics } from '../../collision-kernel.js';
import { mediumOf } from '../../medium.js';
import { inelasticQuadrature } from '../reactions.js';

/** The inelastic rate of `f` in plain TypeScript. Its weights are ready before the result is called. */
export function plainInelastic(grid: Grid, physics: Physics, f: Float64Array): () => Float64Array {
  const { lambda, interpolation } = physics;
  const { debyeMass2, tStar } = mediumOf(grid, f, lambda);
  const quadrature = inelasticQuadrature(grid.p);
  const weights = quadrature.weights((lambda * tStar) / debyeMass2);
  const { reactions } = quadrature;
  const nodes = Int32Array.from(
    reactions.flatMap(({ soft, node, below, parentOnNode }) => [soft, node, below, +parentOnNode]),
  );
  const fractions = Float64Array.from(reactions, ({ fraction }) => fraction);
  const entropic = interpolation === 'entropic';

  return () => {
    const rate = new Float64Array(grid.size);
    const [own, values, gained] = [0, 1, 2].map(() => new Float64Array(grid.p.length));
    for (let ray = 0; ray < grid.rays; ray++) {
      for (let i = 0; i < own.length; i++) {
        own[i] = Math.max(f[i * grid.rays + ray], entropic ? OCCUPANCY_FLOOR : 0);
        values[i] = entropic ? Math.log1p(1 / own[i]) : own[i];
        gained[i] = 0;
      }
      for (let r = 0; r < weights.length; r++) {
        const soft = nodes[4 * r];
        const node = nodes[4 * r + 1];
        const below = nodes[4 * r + 2];
        const sign = nodes[4 * r + 3] ? 1 : -1;
        const mixed = values[below] + fractions[r] * (values[below + 1] - values[below]);
        const between = entropic ? 1 / Math.expm1(mixed) : mixed;
        const parent = sign > 0 ? own[node] : between;
        const daughter = sign > 0 ? between : own[node];
        const loss = parent * (1 + own[soft]) * (1 + daughter);
        const gain = own[soft] * daughter * (1 + parent);
        const splittings = weights[r] * (loss - gain);
        gained[soft] += splittings;
        gained[node] -= sign * splittings;
        gained[below] += sign * splittings * (1 - fractions[r]);
        gained[below + 1] += sign * splittings * fractions[r];
      }
      for (let i = 0; i < own.length; i++) {
        rate[i * grid.rays + ray] = (lambda ** 2 * tStar * gained[i]) / grid.radialVolume[i];
      }
    }
    return rate;
  };
}
