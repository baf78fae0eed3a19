import { speciesParts } from './distribution.js';
import type { Grid } from './grid.js';
import type { Species } from './plasma.js';
import { createStencils, limitedCubic, setStencil } from './stencil.js';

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

/** Gives a function that fills `line` with the values along any direction. */
function rayReader(
  grid: Grid,
  values: Float64Array,
): (cosTheta: number, phi: number, line: Float64Array) => void {
  const { rays } = grid;
  const [momenta, polar, azimuths] = grid.shape;
  // A smooth state is smooth in θ, not in cos θ. A meridian goes on over a pole at φ + π.
  const theta = Array.from(grid.cosTheta, (cosTheta) => Math.acos(-cosTheta));
  const meridian = Float64Array.from([-theta[1], ...theta, 2 * Math.PI - theta[polar - 2]]);
  const across = createStencils(1);
  const around = createStencils(4);
  const rings = new Float64Array(4 * momenta);

  function readRing(slot: number, phi: number): void {
    const node = across.index[slot] - 1;
    const ring = node < 0 ? 1 : node === polar ? polar - 2 : node;
    const turns = phi / (2 * Math.PI) + (ring === node ? 0 : 0.5);
    const position = (turns - Math.floor(turns)) * azimuths;
    const k = Math.floor(position);
    setStencil(around, 0, UNIT_NODES, position - k);
    const a = ring * azimuths + ((k + azimuths - 1) % azimuths);
    const b = ring * azimuths + (k % azimuths);
    const c = ring * azimuths + ((k + 1) % azimuths);
    const d = ring * azimuths + ((k + 2) % azimuths);
    for (let i = 0, row = 0; i < momenta; i++, row += rays) {
      rings[4 * i + slot] = limitedCubic(
        around.weight,
        0,
        values[row + a],
        values[row + b],
        values[row + c],
        values[row + d],
      );
    }
  }

  return (cosTheta, phi, line) => {
    setStencil(across, 0, meridian, Math.acos(-Math.min(Math.max(cosTheta, -1), 1)));
    for (let slot = 0; slot < 4; slot++) readRing(slot, phi);
    for (let i = 0, at = 0; i < momenta; i++, at += 4) {
      line[i] = limitedCubic(
        across.weight,
        0,
        rings[at],
        rings[at + 1],
        rings[at + 2],
        rings[at + 3],
      );
    }
  };
}

/** Fills `result` with one species' values, interpolated in direction and then along each ray. */
function resampleSpecies(
  from: Grid,
  values: Float64Array,
  to: Grid,
  result: Float64Array,
  map: RayMap,
  extrapolate: (line: Float64Array, p: number) => number,
): void {
  const line = new Float64Array(from.p.length);
  const directions = from.symmetry === 'isotropic' ? undefined : map.directions;
  const readRay = rayReader(from, values);
  const radial = createStencils(to.p.length);
  const { index, weight } = radial;
  const [pmin, pmax] = [from.p[0], from.p[line.length - 1]];

  for (let ray = 0; ray < to.rays; ray++) {
    if (directions) readRay(directions.cosTheta[ray], directions.phi[ray], line);
    else for (let i = 0; i < line.length; i++) line[i] = values[i * from.rays + (ray % from.rays)];

    const stretch = map.stretch[ray];
    const isNewStretch = ray === 0 || stretch !== map.stretch[ray - 1];
    for (let i = 0, at = 0; i < to.p.length; i++, at += 4) {
      const p = to.p[i] * stretch;
      if (p < pmin || p > pmax) {
        result[i * to.rays + ray] = extrapolate(line, p);
        continue;
      }
      if (isNewStretch) setStencil(radial, at, from.p, p);
      result[i * to.rays + ray] = limitedCubic(
        weight,
        at,
        line[index[at]],
        line[index[at + 1]],
        line[index[at + 2]],
        line[index[at + 3]],
      );
    }
  }
}

/** Values on `from`, interpolated to the nodes of `to`. */
export function resampleRays(
  from: Grid,
  values: Float64Array,
  to: Grid,
  map: RayMap,
  extrapolate: Extrapolation,
): Float64Array {
  const result = new Float64Array(to.size);
  const [sources, targets] = [speciesParts(from, values), speciesParts(to, result)];
  from.plasma.species.forEach((species, index) => {
    const beyond = (line: Float64Array, p: number): number => extrapolate(from.p, line, p, species);
    resampleSpecies(from, sources[index], to, targets[index], map, beyond);
  });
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
