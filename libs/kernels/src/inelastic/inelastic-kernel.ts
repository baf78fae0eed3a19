import { instantiate } from '@ektlab/base';
import { assertSize, OCCUPANCY_FLOOR, statisticsSign, type Grid } from '@ektlab/grids';
import { resolvePhysics, type ImplicitSolve, type Physics } from '../collision-kernel.js';
import { createMediumTable, type Blending } from '../medium-table.js';
import { mediumOf } from '../medium.js';
import { inelasticQuadrature, packReactions, REACTION_BYTES } from './reactions.js';
import { massRatioAt, sliceOf } from './splitting-table.js';

/** Collinear splitting and merging. It is deterministic, and keeps the energy of every ray. */
interface InelasticKernel {
  /** ∂f/∂t at each node. */
  rate(f: Float64Array): Float64Array;
  /** As a `CollisionKernel`'s. `paces` multiply the step on each ray. */
  linearize?(f: Float64Array, step: number, paces?: Float64Array): ImplicitSolve;
}

interface Exports extends Blending {
  rateOfRays(firstRay: number, count: number, floor: number, scale: number): void;
  rateOfOneRay(floor: number, scale: number): void;
  factorize(firstRay: number, matrix: number, floor: number, ...scaleAndShares: number[]): void;
  solveRays(firstRay: number, count: number, matrix: number): void;
}

const LANES = 4;
const BLOCK_RAYS = 32;
/** Of one shell in a block, for each ray. */
const CELL_BYTES = 20;
/** Past this for each species, the Jacobians are not worth their memory: `linearize` is absent. */
const MOST_JACOBIAN_BYTES = 256e6;

export function createInelasticKernel(grid: Grid, physics: Partial<Physics> = {}): InelasticKernel {
  const { lambda, interpolation } = resolvePhysics(physics);
  const { rays, size, shells, plasma } = grid;
  const momenta = grid.p.length;
  // Momenta in units of pmax keep single precision in range, whatever the user's units.
  const unit = grid.p[momenta - 1];
  const quadrature = inelasticQuadrature(
    grid.p.map((p) => p / unit),
    plasma,
  );
  const { reactions, branchings } = quadrature;
  const reactionCount = branchings.length * reactions.length;
  const weightCount = LANES * Math.ceil(reactionCount / LANES);
  const bytesPerRay = 4 * shells.length ** 2;
  const jacobianBytes = bytesPerRay * LANES * Math.ceil(rays / LANES);

  const module = instantiate<Exports>('inelastic', jacobianBytes + 16 * size + 72 * weightCount);
  const { rateOfRays, rateOfOneRay, factorize, solveRays } = module.exports;
  const layout = module.allocate(64);
  const [p, volume, signs] = [0, 1, 2].map(() => module.allocate(8 * shells.length));
  const packed = module.allocate(REACTION_BYTES * weightCount);
  // The last vector of rays reads past the end of each row, into lanes that are never stored.
  const input = module.allocate(8 * (size + LANES));
  const output = module.allocate(8 * size);
  const block = module.allocate(CELL_BYTES * BLOCK_RAYS * shells.length);
  const weights = createMediumTable(module, 4 * weightCount, (opacity, slice) => {
    const table = new Float32Array(weightCount);
    table.set(quadrature.weights(opacity, massRatioAt(slice)));
    return table;
  });

  const doubles = (address: number, length: number): Float64Array =>
    new Float64Array(module.buffer(), address, length);
  const entropic = Number(interpolation === 'entropic');
  // The branching of gluons alone comes first.
  const sizes = [shells.length, rays, reactionCount, reactions.length, entropic];
  const addresses = [p, volume, signs, packed, weights.address, input, output, block];
  new Uint32Array(module.buffer(), layout).set([...sizes, ...addresses]);
  doubles(p, shells.length).set(shells.map((shell) => shell.p / unit));
  doubles(volume, shells.length).set(shells.map((shell) => shell.volume / unit ** 3));
  new Float32Array(module.buffer(), signs).set(
    shells.map(({ species }) => statisticsSign(species)),
  );
  packReactions(quadrature, momenta, module.buffer(), packed);

  /** Loads `f` and the weights of its medium, and returns the factor λ²T* that those leave out. */
  function load(f: Float64Array): number {
    assertSize(grid, f);
    const { debyeMass2, quarkMass2, tStar } = mediumOf(grid, f, lambda);
    const opacity = (lambda * tStar * unit) / debyeMass2;
    doubles(input, size).set(f);
    // Nothing scatters in an empty state, nor in a full Fermi sea without gluons.
    if (!(opacity > 0 && opacity < Infinity)) return debyeMass2 === 0 || tStar === 0 ? 0 : NaN;
    weights.select(opacity, sliceOf(quarkMass2 / debyeMass2));
    return lambda ** 2 * tStar;
  }

  function rate(f: Float64Array): Float64Array {
    const scale = load(f);
    if (!(scale > 0)) return new Float64Array(size).fill(scale);
    if (rays === 1) rateOfOneRay(OCCUPANCY_FLOOR, scale);
    else {
      for (let ray = 0; ray < rays; ray += BLOCK_RAYS) {
        rateOfRays(ray, Math.min(BLOCK_RAYS, rays - ray), OCCUPANCY_FLOOR, scale);
      }
    }
    return doubles(output, size).slice();
  }

  let jacobians: number | undefined;

  function linearize(f: Float64Array, step: number, paces?: Float64Array): ImplicitSolve {
    const matrices = (jacobians ??= module.allocate(jacobianBytes));
    const scale = step * load(f);
    for (let ray = 0; ray < rays; ray += LANES) {
      const own = [0, 1, 2, 3].map((lane) => paces?.[ray + lane] ?? 1);
      const most = Math.max(...own);
      const shares = own.map((pace) => pace / most);
      factorize(ray, matrices + ray * bytesPerRay, OCCUPANCY_FLOOR, most * scale, ...shares);
    }
    return (b) => {
      doubles(input, size).set(b);
      for (let ray = 0; ray < rays; ray += LANES) {
        solveRays(ray, Math.min(LANES, rays - ray), matrices + ray * bytesPerRay);
      }
      return doubles(output, size).slice();
    };
  }

  const isAffordable = jacobianBytes <= MOST_JACOBIAN_BYTES * plasma.species.length;
  return isAffordable ? { rate, linearize } : { rate };
}
