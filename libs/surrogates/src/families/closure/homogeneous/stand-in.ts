// The closure holds no f. Where one is needed, each species' is the product of a spectrum and an
// angular shape that have the closure's moments, and are otherwise as near to thermal as they can be.
import { dot } from '@ektlab/base';
import {
  createGrid,
  flavoursOf,
  landauTemperature,
  occupancyAt,
  poleCorrected,
} from '@ektlab/grids';
import { gridFromNodes, rayDirections, type Grid, type Species } from '@ektlab/grids';
import type { ClosureFrame } from './evolution.js';
import { fluxOf, type HeldMoments } from './moments.js';
import { tilted } from './tilt.js';

/** Momenta fall as τ^(−1/3) once the plasma is a fluid, and more slowly before. */
const SHRINKING = 0.25;
/** The ratio of neighbouring momenta, above those of a grid that has shrunk. */
const HARD_STEP = 1.2;

function spectrumOf({ p, radialVolume }: Grid, species: Species, moments: HeldMoments): number[] {
  const { number, energy, p2 } = moments;
  const unit = p2 / energy;
  const temperature = landauTemperature(energy, { species: [species] });
  // The temperature that goes with the mean momentum is the better guess in a dilute plasma.
  const scale = Math.sqrt(temperature * (energy / number / 2.7));
  const prior = [...p].map(
    (at, i) => (radialVolume[i] * occupancyAt(species, at / scale)) / number,
  );
  const powers = [0, 1, 2].map((n) => Array.from(p, (each) => (each / unit) ** n));
  const shares = tilted(prior, powers, [1, energy / number / unit, p2 / number / unit ** 2]);
  const held = dot(shares, p);
  return shares.map((share, i) => (share * energy) / held / radialVolume[i]);
}

function shapeOf(grid: Grid, moments: HeldMoments, [tx, ty, tz]: number[]): number[] {
  const { energy, pxx, pyy, pzz } = moments;
  const directions = rayDirections(grid);
  const share = [...grid.rayShare];
  const polar = poleCorrected(grid, (cos) => cos * cos, 1 / 3);
  const z2 = share.map((_, ray) => polar[Math.floor(ray / grid.shape[2])]);
  const elliptic = z2.map((cos2, ray) => (1 - cos2) * Math.cos(2 * grid.phi[ray % grid.shape[2]]));
  const [x, y, z] = [0, 1, 2].map((axis) => directions.map((n) => n[axis]));
  const held = { isotropic: 1, axial: 3, none: 6 }[grid.symmetry];
  const features = [share.map(() => 1), z2, z, elliptic, x, y].slice(0, held);
  const shares = tilted(share, features, [1, pzz / energy, tz, (pxx - pyy) / energy, tx, ty]);
  const total = shares.reduce((sum, each) => sum + each, 0);
  return shares.map((each, ray) => each / total / share[ray]);
}

/** A grid of the same reach and symmetry, with just enough nodes to hold the closure's moments. */
export function standInGrid({ p, shape, plasma }: Grid): Grid {
  const [pmin, pmax] = [p[0], p[p.length - 1]];
  const few = [16, 9, 8].map((most, axis) => Math.min(most, shape[axis]));
  return createGrid({ shape: few, pmin, pmax, temperature: pmax / 25, nf: flavoursOf(plasma) });
}

/**
 * The grid once τ has grown by this factor. It shrinks with the temperature, and gains nodes up to
 * its first reach, since a plasma that streams freely keeps its transverse momenta.
 */
export function expandedGrid({ nodes }: Grid, growth: number): Grid {
  const p = nodes.p.map((each) => each * growth ** -SHRINKING);
  const reach = nodes.p[nodes.p.length - 1];
  for (let next = p[p.length - 1] * HARD_STEP; next <= reach; next *= HARD_STEP) p.push(next);
  return gridFromNodes({ ...nodes, p });
}

export function standIn(grid: Grid, { moments, cell }: ClosureFrame): Float64Array {
  const f = new Float64Array(grid.size);
  (moments.species ?? [moments]).forEach((own, at) => {
    if (!(own.energy > 0 && own.number > 0)) return;
    const shape = shapeOf(grid, own, fluxOf(cell, at));
    spectrumOf(grid, grid.plasma.species[at], own).forEach((value, i) => {
      const { start } = grid.shells[at * grid.p.length + i];
      for (let ray = 0; ray < grid.rays; ray++) f[start + ray] = value * shape[ray];
    });
  });
  return f;
}
