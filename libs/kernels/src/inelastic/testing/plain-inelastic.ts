import { mostOccupancy, OCCUPANCY_FLOOR, statisticsSign, xiOf, type Grid } from '@ektlab/grids';
import type { Physics } from '../../collision-kernel.js';
import { mediumOf } from '../../medium.js';
import { inelasticQuadrature } from '../reactions.js';

/** The kernel keeps a fermion's f this far below 1. */
const LEAST_VACANCY = 1e-9;

/** The inelastic rate of `f` in plain TypeScript. Its weights are ready before the result is called. */
export function plainInelastic(grid: Grid, physics: Physics, f: Float64Array): () => Float64Array {
  const { lambda, interpolation } = physics;
  const { shells, rays, plasma } = grid;
  const momenta = grid.p.length;
  const { debyeMass2, quarkMass2, tStar } = mediumOf(grid, f, lambda);
  const quadrature = inelasticQuadrature(grid.p, plasma);
  const weights = quadrature.weights((lambda * tStar) / debyeMass2, quarkMass2 / debyeMass2);
  const { reactions, branchings } = quadrature;
  const places = Int32Array.from(
    branchings.flatMap(({ parent, soft, hard }) =>
      reactions.flatMap(({ parentOnNode, ...nodes }) => [
        soft * momenta + nodes.soft,
        (parentOnNode ? parent : hard) * momenta + nodes.node,
        (parentOnNode ? hard : parent) * momenta + nodes.below,
        +parentOnNode,
      ]),
    ),
  );
  const fractions = Float64Array.from(weights, (_, r) => reactions[r % reactions.length].fraction);
  const signs = Float64Array.from(shells, ({ species }) => statisticsSign(species));
  const entropic = interpolation === 'entropic';

  return () => {
    const rate = new Float64Array(grid.size);
    const [own, values, gained] = [0, 1, 2].map(() => new Float64Array(shells.length));
    for (let ray = 0; ray < rays; ray++) {
      shells.forEach(({ species, start }, i) => {
        const held = Math.min(f[start + ray], mostOccupancy(species) - LEAST_VACANCY);
        own[i] = Math.max(held, entropic ? OCCUPANCY_FLOOR : 0);
        values[i] = entropic ? xiOf(species, own[i]) : own[i];
        gained[i] = 0;
      });
      for (let r = 0; r < weights.length; r++) {
        const soft = places[4 * r];
        const node = places[4 * r + 1];
        const below = places[4 * r + 2];
        const way = places[4 * r + 3] ? 1 : -1;
        const mixed = values[below] + fractions[r] * (values[below + 1] - values[below]);
        const between = entropic ? 1 / (Math.expm1(mixed) + (1 - signs[below])) : mixed;
        const parent = way > 0 ? own[node] : between;
        const hard = way > 0 ? between : own[node];
        const loss =
          parent * (1 + signs[soft] * own[soft]) * (1 + signs[way > 0 ? below : node] * hard);
        const gain = own[soft] * hard * (1 + signs[way > 0 ? node : below] * parent);
        const splittings = weights[r] * (loss - gain);
        gained[soft] += splittings;
        gained[node] -= way * splittings;
        gained[below] += way * splittings * (1 - fractions[r]);
        gained[below + 1] += way * splittings * fractions[r];
      }
      shells.forEach(({ volume, start }, i) => {
        rate[start + ray] = (lambda ** 2 * tStar * gained[i]) / volume;
      });
    }
    return rate;
  };
}
