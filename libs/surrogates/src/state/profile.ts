// The form of a state, whatever its temperature, frame, orientation and grid. At rest and at T = 1,
// each momentum gives the root of its occupancy, so that dense and dilute parts both count.
import {
  gridFromNodes,
  restFrame,
  thermalState,
  toRestFrame,
  type Grid,
  type GridNodes,
} from '@ektlab/grids';
import { directionsOf } from './directions.js';
import { sumOverRays } from './ray-sums.js';

/**
 * The spectrum at each momentum. On an anisotropic grid there follow, for each band of momenta, the
 * size of each harmonic degree and of all finer structure. Equilibrium is zero.
 */
export type Profile = readonly number[];

const MOST_MOMENTA = 64;
const BANDS = 8;
const MOST_DEGREE = 3;
/** As a share of a typical momentum's weight. It keeps nearly empty tails from counting. */
const FLOOR = 0.1;

/** For each degree from 1, the polynomials in the direction that are orthonormal to all before. */
function harmonicsOn(grid: Grid): Float64Array[][] {
  const directions = directionsOf(grid);
  const degrees: Float64Array[][] = [[grid.rayShare.map(() => 1)]];
  for (let degree = 1; degree <= MOST_DEGREE; degree++) {
    const products = degrees[degree - 1].flatMap((lower) =>
      directions.axes.map((axis) => axis.map((along, ray) => along * lower[ray])),
    );
    degrees.push([]);
    for (const product of products) {
      for (const other of degrees.flat()) {
        const overlap = sumOverRays(directions, product, other);
        other.forEach((value, ray) => (product[ray] -= overlap * value));
      }
      const size = Math.sqrt(sumOverRays(directions, product, product));
      if (size > 1e-6) degrees[degree].push(product.map((value) => value / size));
    }
  }
  return degrees.slice(1);
}

function angularSizes(grid: Grid, harmonics: Float64Array[][], values: Float64Array): number[] {
  const directions = directionsOf(grid);
  const powers = harmonics.map((own) =>
    own.reduce((sum, harmonic) => sum + sumOverRays(directions, values, harmonic) ** 2, 0),
  );
  const variance = sumOverRays(directions, values, values) - sumOverRays(directions, values) ** 2;
  const finer = powers.reduce((left, power) => left - power, variance);
  return [...powers, Math.max(finer, 0)].map(Math.sqrt);
}

function momentaOf({ p }: GridNodes): number[] {
  const stride = Math.ceil(p.length / MOST_MOMENTA);
  return p.filter((_, i) => i % stride === 0);
}

function bandCount({ cosTheta }: GridNodes): number {
  return cosTheta.length > 1 ? BANDS : 0;
}

/** For states on `grid`, as a model sees them that was trained on the nodes `model`. */
export function createProfiler(model: GridNodes, grid: Grid): (f: Float64Array) => Profile {
  const target = gridFromNodes({ ...grid.nodes, p: momentaOf(model) });
  const { p, rays, rayShare, radialVolume } = target;
  const harmonics = harmonicsOn(target);
  const thermal = thermalState(target, 1);
  // Soft gluons set the screening, and hard ones hold the energy.
  const effects = p.map((u, i) => radialVolume[i] * (1 / u + u / 4));
  const total = effects.reduce((sum, effect, i) => sum + effect * thermal[i * rays], 0);
  const root = (weight: number, parts: number): number =>
    Math.sqrt(Math.max(weight, 0) / total + FLOOR / parts);

  return (f) => {
    const settled = toRestFrame(grid, f, restFrame(grid, f, { orient: false }), target);
    const bands = Array.from({ length: BANDS }, () => new Float64Array(rays));
    const spectrum = Array.from(effects, (effect, i) => {
      const band = bands[Math.floor((i * BANDS) / p.length)];
      let mean = 0;
      for (let ray = 0; ray < rays; ray++) {
        const weight = effect * settled[i * rays + ray];
        band[ray] += weight;
        mean += rayShare[ray] * weight;
      }
      return root(mean, p.length) - root(effect * thermal[i * rays], p.length);
    });
    const angular = bands.slice(0, bandCount(model)).flatMap((band) =>
      angularSizes(
        target,
        harmonics,
        band.map((weight) => root(weight, BANDS)),
      ),
    );
    return [...spectrum, ...angular];
  };
}
