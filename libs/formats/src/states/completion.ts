// Steps that turn a mesh with any nodes into one that a grid can have. Each returns its
// argument if there is nothing to do.
import { InputError, rounded } from '@ektlab/base';
import { occupancyAt, xiOf, type Species } from '@ektlab/grids';
import { TURN, uniformAzimuths } from './axes.js';
import type { Mesh } from './mesh.js';

const MOST_MOMENTA = 1024;

/**
 * Angles are interpolated in ln ξ: a thermal state stays thermal, and f stays within its bounds.
 * A fermion's ξ may be negative, so there asinh ξ takes its place.
 */
function logXiOf(species: Species): Record<'toLogXi' | 'fromLogXi', (x: number) => number> {
  const [log, exp] = species.statistics === 'bose' ? [Math.log, Math.exp] : [Math.asinh, Math.sinh];
  return {
    toLogXi: (f) => log(xiOf(species, f)),
    fromLogXi: (logXi) => occupancyAt(species, exp(logXi)),
  };
}

/** Keeps as many momenta as the finest grid has: half spread evenly over the list, half over ln p. */
export function thinMomenta(mesh: Mesh): Mesh {
  const { p, f } = mesh;
  if (p.length <= MOST_MOMENTA) return mesh;
  const last = p.length - 1;
  const bin = (i: number): number => {
    const position = (i / last + Math.log(p[i] / p[0]) / Math.log(p[last] / p[0])) / 2;
    return Math.floor(position * (MOST_MOMENTA - 1));
  };
  const kept = [0];
  for (let i = 1; i <= last; i++) if (bin(i) > bin(i - 1)) kept.push(i);
  const rays = f.length / p.length;
  const thinned = new Float64Array(kept.length * rays);
  kept.forEach((i, row) => thinned.set(f.subarray(i * rays, (i + 1) * rays), row * rays));
  return { ...mesh, p: kept.map((i) => p[i]), f: thinned };
}

/** Moves the values to azimuths that are uniform from 0, by periodic cubics. */
export function evenAzimuths(mesh: Mesh, path: string): Mesh {
  const { phi, f } = mesh;
  const count = phi.length;
  const uniform = uniformAzimuths(count);
  const around = (k: number): number => phi[(k + 2 * count) % count] + TURN * Math.floor(k / count);
  const gaps = phi.map((node, k) => around(k + 1) - node);
  const widest = gaps.indexOf(Math.max(...gaps));
  if (count > 1 && gaps[widest] > 0.9 * Math.PI) {
    throw new InputError(
      `${path} has no point between phi = ${rounded(phi[widest])} and ${rounded(around(widest + 1))}. ` +
        'Give three or more azimuths around the whole turn: no mirror symmetry is assumed.',
    );
  }
  if (phi.every((node, k) => node === uniform[k])) return mesh;

  const stencils = uniform.map((target) => {
    const below = phi.findLastIndex((node) => node <= target);
    const nodes = [below - 1, below, below + 1, below + 2];
    return nodes.map((k) => ({
      source: (k + count) % count,
      weight: nodes
        .filter((other) => other !== k)
        .reduce((w, other) => (w * (target - around(other))) / (around(k) - around(other)), 1),
    }));
  });
  const { toLogXi, fromLogXi } = logXiOf(mesh.species);
  const logXi = f.map(toLogXi);
  const moved = f.map((_, node) => {
    const ring = node - (node % count);
    let sum = 0;
    for (const { source, weight } of stencils[node % count]) sum += weight * logXi[ring + source];
    return fromLogXi(sum);
  });
  return { ...mesh, phi: uniform, f: moved };
}

/** Adds cos θ = ±1, going on linearly from the means over the two nearest rings. */
export function addPoles(mesh: Mesh, path: string): Mesh {
  const { p, cosTheta, phi, f } = mesh;
  const last = cosTheta.length - 1;
  const [south, north] = [cosTheta[0], cosTheta[last]];
  if (last === 0 && phi.length === 1) return mesh;
  if (last < 2 || south > -0.5 || north < 0.5) {
    throw new InputError(
      `${path} covers cos_theta only from ${rounded(south)} to ${rounded(north)}, with ${last + 1} ` +
        'values. Give three or more from -1 to 1: no mirror symmetry is assumed.',
    );
  }
  if (south === -1 && north === 1) return mesh;

  const { toLogXi, fromLogXi } = logXiOf(mesh.species);
  const nodes = [...new Set([-1, ...cosTheta, 1])];
  const [azimuths, skipped] = [phi.length, south === -1 ? 0 : 1];
  const completed = new Float64Array(p.length * nodes.length * azimuths);
  p.forEach((_, i) => {
    const shell = f.subarray(i * (last + 1) * azimuths, (i + 1) * (last + 1) * azimuths);
    const mean = (j: number): number =>
      shell.subarray(j * azimuths, (j + 1) * azimuths).reduce((sum, x) => sum + toLogXi(x), 0) /
      azimuths;
    const atPole = (pole: number, end: number, inner: number): number => {
      const reach = (pole - cosTheta[end]) / (cosTheta[end] - cosTheta[inner]);
      return fromLogXi(mean(end) + Math.min(reach, 4) * (mean(end) - mean(inner)));
    };
    const start = i * nodes.length * azimuths;
    const end = start + nodes.length * azimuths;
    completed.fill(atPole(-1, 0, 1), start, start + azimuths);
    completed.fill(atPole(1, last, last - 1), end - azimuths, end);
    completed.set(shell, start + skipped * azimuths);
  });
  return { ...mesh, cosTheta: nodes, f: completed };
}
