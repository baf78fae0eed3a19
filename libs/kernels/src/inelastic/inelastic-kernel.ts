import { instantiate } from '@ektlab/base';
import { assertSize, OCCUPANCY_FLOOR, type Grid } from '@ektlab/grids';
import { resolvePhysics, type ImplicitSolve, type Physics } from '../collision-kernel.js';
import { createMediumTable, type Blending } from '../medium-table.js';
import { mediumOf } from '../medium.js';
import { inelasticQuadrature, packReactions, REACTION_BYTES } from './reactions.js';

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
/** Past this, the Jacobians of all rays are not worth their memory, and `linearize` is absent. */
const MOST_JACOBIAN_BYTES = 256e6;

export function createInelasticKernel(grid: Grid, physics: Partial<Physics> = {}): InelasticKernel {
  const { lambda, interpolation } = resolvePhysics(physics);
  const { rays, size } = grid;
  const momenta = grid.p.length;
  // Momenta in units of pmax keep single precision in range, whatever the user's units.
  const unit = grid.p[momenta - 1];
  const nodes = grid.p.map((p) => p / unit);
  const quadrature = inelasticQuadrature(nodes);
  const { reactions } = quadrature;
  const weightCount = LANES * Math.ceil(reactions.length / LANES);
  const bytesPerRay = 4 * momenta ** 2;
  const jacobianBytes = bytesPerRay * LANES * Math.ceil(rays / LANES);

  const module = instantiate<Exports>('inelastic', jacobianBytes + 16 * size);
  const { rateOfRays, rateOfOneRay, factorize, solveRays } = module.exports;
  const layout = module.allocate(64);
  const p = module.allocate(8 * momenta);
  const volume = module.allocate(8 * momenta);
  const packed = module.allocate(REACTION_BYTES * weightCount);
  // The last vector of rays reads past the end of each row, into lanes that are never stored.
  const input = module.allocate(8 * (size + LANES));
  const output = module.allocate(8 * size);
  const block = module.allocate(16 * BLOCK_RAYS * momenta);
  const weights = createMediumTable(module, 4 * weightCount, (opacity) => {
    const table = new Float32Array(weightCount);
    table.set(quadrature.weights(opacity));
    return table;
  });

  const doubles = (address: number, length: number): Float64Array =>
    new Float64Array(module.buffer(), address, length);
  const sizes = [momenta, rays, reactions.length, Number(interpolation === 'entropic')];
  const addresses = [p, volume, packed, weights.address, input, output, block];
  new Uint32Array(module.buffer(), layout).set([...sizes, ...addresses]);
  doubles(p, momenta).set(nodes);
  doubles(volume, momenta).set(grid.radialVolume.map((value) => value / unit ** 3));
  packReactions(reactions, module.buffer(), packed);

  /** Loads `f` and the weights of its medium, and returns the factor λ²T* that those leave out. */
  function load(f: Float64Array): number {
    assertSize(grid, f);
    const { debyeMass2, tStar } = mediumOf(grid, f, lambda);
    const opacity = (lambda * tStar * unit) / debyeMass2;
    doubles(input, size).set(f);
    if (!(opacity > 0 && opacity < Infinity)) return debyeMass2 === 0 ? 0 : NaN;
    weights.select(opacity);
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

  return jacobianBytes > MOST_JACOBIAN_BYTES ? { rate } : { rate, linearize };
}
