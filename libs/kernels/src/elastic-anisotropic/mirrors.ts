// Every scattering is also used in its mirror images, z → −z and y → −y, where the grid has them.
// That is done by scattering the mirrored state, so one that is its own image is scattered once.
import { angularMean, type Grid } from '@ektlab/grids';

/** For each ray, the ray of its image. */
export type Mirror = Int32Array;

/** States this close count as equal, since the core's f32 could not tell them apart. */
const TOLERANCE = 1e-7;

export function isSymmetricInZ(grid: Grid): boolean {
  return grid.cosTheta.every(
    (node, j, nodes) => Math.abs(node + nodes[nodes.length - 1 - j]) < 1e-9,
  );
}

/** The reflections that map the grid onto itself, with the identity first. */
export function mirrorsOf(grid: Grid): Mirror[] {
  const [, polars, azimuths] = grid.shape;
  const flipsOfZ = isSymmetricInZ(grid) ? [false, true] : [false];
  const flipsOfY = azimuths > 1 ? [false, true] : [false];
  return flipsOfZ.flatMap((flipZ) =>
    flipsOfY.map((flipY) =>
      new Int32Array(grid.rays).map((_, ray) => {
        const [j, k] = [Math.floor(ray / azimuths), ray % azimuths];
        return (flipZ ? polars - 1 - j : j) * azimuths + (flipY ? (azimuths - k) % azimuths : k);
      }),
    ),
  );
}

function haveSameImage(
  f: Float64Array,
  means: Float64Array,
  first: Mirror,
  second: Mirror,
): boolean {
  const rays = first.length;
  for (let i = 0; i < means.length; i++) {
    for (let ray = 0; ray < rays; ray++) {
      const value = f[i * rays + first[ray]];
      const difference = Math.abs(value - f[i * rays + second[ray]]);
      if (difference > TOLERANCE * (value + means[i])) return false;
    }
  }
  return true;
}

/** The mirrors, in groups that give the same image of `f`. */
export function groupByImage(grid: Grid, f: Float64Array, mirrors: readonly Mirror[]): Mirror[][] {
  const means = angularMean(grid, f);
  const groups: Mirror[][] = [];
  for (const mirror of mirrors) {
    const group = groups.find(([member]) => haveSameImage(f, means, member, mirror));
    if (group) group.push(mirror);
    else groups.push([mirror]);
  }
  return groups;
}
