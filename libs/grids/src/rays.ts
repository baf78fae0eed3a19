import type { Grid } from './grid.js';
import type { Species } from './plasma.js';
import { createStencil, limitedCubic, setStencil, type Stencil } from './stencil.js';

/**
 * Where each ray of a target grid lies on a source grid. A change of grid, of scale or of Lorentz
 * frame takes rays to rays, and multiplies all momenta along one by the same `stretch`.
 */
export interface RayMap {
  /** Left out when the rays are the source's own. */
  readonly directions?: { readonly cosTheta: Float64Array; readonly phi: Float64Array };
  readonly stretch: Float64Array;
}

/** The value at a momentum `p` outside `nodes`, from the values along the ray. */
export type Extrapolation = (
  nodes: Float64Array,
  line: Float64Array,
  p: number,
  species: Species,
) => number;

const UNIT_NODES = Float64Array.of(-1, 0, 1, 2);

/** Gives a function that fills `line` with each shell's value along any direction. */
function rayReader(
  grid: Grid,
  values: Float64Array,
  line: Float64Array,
): (cosTheta: number, phi: number) => void {
  const { rays } = grid;
  const [, polar, azimuths] = grid.shape;
  // A smooth state is smooth in θ, not in cos θ. A meridian goes on over a pole at φ + π.
  const theta = Array.from(grid.cosTheta, (cosTheta) => Math.acos(-cosTheta));
  const meridian = Float64Array.from([-theta[1], ...theta, 2 * Math.PI - theta[polar - 2]]);
  const [across, near, far] = [createStencil(), createStencil(), createStencil()];
  const rings = new Float64Array(4 * line.length);

  function turnTo(around: Stencil, turns: number): void {
    const position = (turns - Math.floor(turns)) * azimuths;
    const k = Math.floor(position);
    setStencil(around, UNIT_NODES, position - k);
    for (let slot = 0; slot < 4; slot++) around.index[slot] = (k + azimuths - 1 + slot) % azimuths;
  }

  return (cosTheta, phi) => {
    setStencil(across, meridian, Math.acos(-Math.min(Math.max(cosTheta, -1), 1)));
    turnTo(near, phi / (2 * Math.PI));
    for (let slot = 0; slot < 4; slot++) {
      const node = across.index[slot] - 1;
      const ring = node < 0 ? 1 : node === polar ? polar - 2 : node;
      if (ring !== node) turnTo(far, phi / (2 * Math.PI) + 0.5);
      const around = ring === node ? near : far;
      for (let i = 0; i < line.length; i++) {
        rings[4 * i + slot] = limitedCubic(around, values, i * rays + ring * azimuths);
      }
      across.index[slot] = slot;
    }
    for (let i = 0; i < line.length; i++) line[i] = limitedCubic(across, rings, 4 * i);
  };
}

/** Values on `from`, interpolated to the nodes of `to`: first in direction, then along each ray. */
export function resampleRays(
  from: Grid,
  values: Float64Array,
  to: Grid,
  map: RayMap,
  extrapolate: Extrapolation,
): Float64Array {
  const result = new Float64Array(to.size);
  const line = new Float64Array(from.shells.length);
  const directions = from.symmetry === 'isotropic' ? undefined : map.directions;
  const readRay = directions && rayReader(from, values, line);
  const radial = to.nodes.p.map(createStencil);
  const momenta = from.p.length;
  const [pmin, pmax] = [from.p[0], from.p[momenta - 1]];
  const { species } = from.plasma;
  const parts = species.map((_, index) => line.subarray(index * momenta, (index + 1) * momenta));

  for (let ray = 0; ray < to.rays; ray++) {
    if (readRay) readRay(directions.cosTheta[ray], directions.phi[ray]);
    else for (let i = 0; i < line.length; i++) line[i] = values[i * from.rays + (ray % from.rays)];

    const stretch = map.stretch[ray];
    const isNewStretch = ray === 0 || stretch !== map.stretch[ray - 1];
    for (let index = 0, node = ray; index < parts.length; index++) {
      const part = parts[index];
      for (let i = 0; i < radial.length; i++, node += to.rays) {
        const p = to.p[i] * stretch;
        if (p < pmin || p > pmax) result[node] = extrapolate(from.p, part, p, species[index]);
        else {
          if (isNewStretch) setStencil(radial[i], from.p, p);
          result[node] = limitedCubic(radial[i], part);
        }
      }
    }
  }
  return result;
}

/** Whether two lists of nodes agree to rounding. */
function sameNodes(a: Float64Array, b: Float64Array, scaleOfB = 1): boolean {
  return (
    a.length === b.length && a.every((x, i) => Math.abs(x - b[i] * scaleOfB) <= 1e-12 * Math.abs(x))
  );
}

/** The map that keeps every direction, and multiplies every momentum by `stretch`. */
export function scalingMap(from: Grid, to: Grid, stretch: number): RayMap {
  const map = { stretch: new Float64Array(to.rays).fill(stretch) };
  if (sameNodes(from.cosTheta, to.cosTheta) && from.phi.length === to.phi.length) return map;
  const azimuths = to.phi.length;
  return {
    ...map,
    directions: {
      cosTheta: map.stretch.map((_, ray) => to.cosTheta[Math.floor(ray / azimuths)]),
      phi: map.stretch.map((_, ray) => to.phi[ray % azimuths]),
    },
  };
}

/** Whether the map takes every node of `to` to the same node of `from`. */
export function isIdentity(from: Grid, to: Grid, map: RayMap): boolean {
  const stretch = map.stretch[0];
  return (
    !map.directions && map.stretch.every((x) => x === stretch) && sameNodes(from.p, to.p, stretch)
  );
}
