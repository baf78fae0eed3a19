// The closure holds no f. Where one is needed, it is the product of a spectrum and an angular shape
// that have the closure's moments, and are otherwise as near to thermal as they can be.
import { dot } from '@ektlab/base';
import { createGrid, GLUON, landauTemperature, occupancyAt, poleCorrected } from '@ektlab/grids';
import { rayDirections, type Grid } from '@ektlab/grids';
import type { ClosureFrame } from './evolution.js';
import { tilted } from './tilt.js';

function spectrumOf({ p, radialVolume }: Grid, { moments }: ClosureFrame): number[] {
  const { number, energy, p2 } = moments;
  const unit = p2 / energy;
  const temperature = landauTemperature(energy);
  // The temperature that goes with the mean momentum is the better guess in a dilute plasma.
  const scale = Math.sqrt(temperature * (energy / number / 2.7));
  const prior = [...p].map((at, i) => (radialVolume[i] * occupancyAt(GLUON, at / scale)) / number);
  const powers = [0, 1, 2].map((n) => Array.from(p, (each) => (each / unit) ** n));
  const shares = tilted(prior, powers, [1, energy / number / unit, p2 / number / unit ** 2]);
  const held = dot(shares, p);
  return shares.map((share, i) => (share * energy) / held / radialVolume[i]);
}

function shapeOf(grid: Grid, { moments, flux }: ClosureFrame): number[] {
  const { energy, pxx, pyy, pzz } = moments;
  const directions = rayDirections(grid);
  const share = [...grid.rayShare];
  const polar = poleCorrected(grid, (cos) => cos * cos, 1 / 3);
  const z2 = share.map((_, ray) => polar[Math.floor(ray / grid.shape[2])]);
  const elliptic = z2.map((z, ray) => (1 - z) * Math.cos(2 * grid.phi[ray % grid.shape[2]]));
  const [x, y] = [0, 1].map((axis) => directions.map((n) => n[axis]));
  const held = { isotropic: 1, axial: 2, none: 5 }[grid.symmetry];
  const features = [share.map(() => 1), z2, elliptic, x, y].slice(0, held);
  const shares = tilted(share, features, [1, pzz / energy, (pxx - pyy) / energy, ...flux]);
  const total = shares.reduce((sum, each) => sum + each, 0);
  return shares.map((each, ray) => each / total / share[ray]);
}

/** A grid of the same reach and symmetry, with just enough nodes to hold the closure's moments. */
export function standInGrid({ p, shape }: Grid): Grid {
  const [pmin, pmax] = [p[0], p[p.length - 1]];
  const few = [16, 9, 8].map((most, axis) => Math.min(most, shape[axis]));
  return createGrid({ shape: few, pmin, pmax, temperature: pmax / 25 });
}

export function standIn(grid: Grid, frame: ClosureFrame): Float64Array {
  const shape = shapeOf(grid, frame);
  const f = new Float64Array(grid.size);
  spectrumOf(grid, frame).forEach((value, i) => {
    for (let ray = 0; ray < grid.rays; ray++) f[i * grid.rays + ray] = value * shape[ray];
  });
  return f;
}
