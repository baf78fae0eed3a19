// The form of a state, whatever its temperature, frame, orientation and grid. At rest and at T = 1,
// each momentum gives the root of its occupancy, so that dense and dilute parts both count.
import { gridFromNodes, restFrame, thermalState, toRestFrame } from '@ektlab/grids';
import type { Grid, GridNodes } from '@ektlab/grids';
import { directionsOf } from './directions.js';
import { orthonormalHarmonics, type Harmonic } from './harmonics.js';
import { sumOverRays } from './ray-sums.js';

/**
 * Each species' spectrum. On an anisotropic grid there follow, for each band of its momenta, the
 * size of each harmonic degree and of all finer structure. Equilibrium is zero.
 */
export type Profile = readonly number[];

const MOST_MOMENTA = 64;
const BANDS = 8;
const MOST_DEGREE = 3;
/** As a share of a typical momentum's weight. It keeps nearly empty tails from counting. */
const FLOOR = 0.1;

function angularSizes(grid: Grid, harmonics: readonly Harmonic[], values: Float64Array): number[] {
  const directions = directionsOf(grid);
  const powers = Array<number>(MOST_DEGREE).fill(0);
  for (const { degree, values: harmonic } of harmonics) {
    if (degree > 0) powers[degree - 1] += sumOverRays(directions, values, harmonic) ** 2;
  }
  const variance = sumOverRays(directions, values, values) - sumOverRays(directions, values) ** 2;
  const finer = powers.reduce((left, power) => left - power, variance);
  return [...powers, Math.max(finer, 0)].map(Math.sqrt);
}

/** For states on `grid`, as a model sees them that was trained on the nodes `model`. */
export function createProfiler(model: GridNodes, grid: Grid): (f: Float64Array) => Profile {
  const stride = Math.ceil(model.p.length / MOST_MOMENTA);
  const target = gridFromNodes({ ...grid.nodes, p: model.p.filter((_, i) => i % stride === 0) });
  const { p, shells, plasma, rays, rayShare } = target;
  const bandCount = BANDS * plasma.species.length;
  const harmonics = orthonormalHarmonics(directionsOf(target), MOST_DEGREE);
  const thermal = thermalState(target, 1);
  // Soft particles set the screening, and hard ones hold the energy.
  const effects = shells.map(({ p: u, volume }) => volume * (1 / u + u / 4));
  const total = effects.reduce((sum, effect, i) => sum + effect * thermal[i * rays], 0);
  const root = (weight: number, parts: number): number =>
    Math.sqrt(Math.max(weight, 0) / total + FLOOR / parts);

  return (f) => {
    const settled = toRestFrame(grid, f, restFrame(grid, f, { orient: false }), target);
    const bands = Array.from({ length: bandCount }, () => new Float64Array(rays));
    const spectrum = effects.map((effect, i) => {
      const band = bands[Math.floor((i * BANDS) / p.length)];
      let mean = 0;
      for (let ray = 0; ray < rays; ray++) {
        const weight = effect * settled[i * rays + ray];
        band[ray] += weight;
        mean += rayShare[ray] * weight;
      }
      return root(mean, shells.length) - root(effect * thermal[i * rays], shells.length);
    });
    if (model.cosTheta.length === 1) return spectrum;
    const roots = bands.map((band) => band.map((weight) => root(weight, bandCount)));
    return [...spectrum, ...roots.flatMap((band) => angularSizes(target, harmonics, band))];
  };
}
