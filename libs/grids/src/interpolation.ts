import { isDeepStrictEqual } from 'node:util';
import { InputError } from '@ektlab/base';
import { angularMean } from './distribution.js';
import { gridFromNodes, type Grid } from './grid.js';
import { occupancyAt, xiOf, type Species } from './plasma.js';
import { isIdentity, resampleRays, scalingMap, type RayMap } from './rays.js';

function extrapolateXi(nodes: Float64Array, xi: Float64Array, p: number, species: Species): number {
  const end = p < nodes[0] ? 0 : nodes.length - 1;
  const inner = end === 0 ? 1 : end - 1;
  const linear = xi[end] + ((xi[end] - xi[inner]) * (p - nodes[end])) / (nodes[end] - nodes[inner]);
  const bounded = Math.max(linear, (xi[end] * p) / nodes[end]);
  if (end === 0) return Math.min(bounded, xi[end]);
  // Fermions that are half full or more have ξ ≤ 0, and ξ ∝ p would not let their f fall.
  return species.statistics === 'bose' ? bounded : Math.max(bounded, xi[end] + p / nodes[end] - 1);
}

/** The state at the momenta that `map` gives for the nodes of `to`, interpolated in ξ. */
export function resampleState(from: Grid, f: Float64Array, to: Grid, map: RayMap): Float64Array {
  if (!isDeepStrictEqual(from.plasma, to.plasma)) {
    throw new InputError('The two grids hold different species. Give both the same nf.');
  }
  if (isIdentity(from, to, map)) return f.slice();
  // Plain loops, since a surrogate does this in every evaluation of a state that moves or is turned.
  const xi = new Float64Array(from.size);
  for (const { species, start } of from.shells) {
    for (let node = start; node < start + from.rays; node++) xi[node] = xiOf(species, f[node]);
  }
  const result = resampleRays(from, xi, to, map, extrapolateXi);
  for (const { species, start } of to.shells) {
    for (let node = start; node < start + to.rays; node++) {
      result[node] = occupancyAt(species, result[node]);
    }
  }
  return result;
}

/** The mean of f over the angles that `from` has and `to` lacks, and the grid that it lies on. */
function averageToSymmetry(from: Grid, f: Float64Array, to: Grid): [Grid, Float64Array] {
  if (to.symmetry === 'isotropic' && from.symmetry !== 'isotropic') {
    return [gridFromNodes({ ...from.nodes, cosTheta: [0], phiCount: 1 }), angularMean(from, f)];
  }
  if (to.symmetry === 'axial' && from.symmetry === 'none') {
    const azimuths = from.phi.length;
    const mean = new Float64Array(from.size / azimuths);
    f.forEach((value, node) => (mean[Math.floor(node / azimuths)] += value / azimuths));
    return [gridFromNodes({ ...from.nodes, phiCount: 1 }), mean];
  }
  return [from, f];
}

/**
 * A state moved to another grid of its plasma, of any symmetry. Angles that `to` lacks are averaged over.
 *
 * What is interpolated, by limited cubics, is ξ = ln(1/f ± 1), so a thermal state stays thermal.
 * Outside the range of `from`, ξ goes on linearly in p along each ray, but never falls below the
 * thermal ξ ∝ p through the end node. So f falls at least exponentially above pmax; below pmin it
 * is at least its value there, and grows no faster than 1/p.
 */
export function interpolateState(from: Grid, f: Float64Array, to: Grid): Float64Array {
  const [source, values] = averageToSymmetry(from, f, to);
  return resampleState(source, values, to, scalingMap(source, to, 1));
}
