import { InputError, rounded } from '@ektlab/base';
import { QUARK, type Species } from '@ektlab/grids';
import { azimuthAxis, distinct, polarAxis } from './axes.js';
import type { Points } from './points.js';

/** As many as a cubic needs. */
const LEAST_MOMENTA = 4;

/** One species' f at every combination of rising nodes, laid out like a state. Its nodes may be any. */
export interface Mesh {
  readonly species: Species;
  readonly p: readonly number[];
  readonly cosTheta: readonly number[];
  readonly phi: readonly number[];
  readonly f: Float64Array;
}

function columnOf(points: Points, species: Species): { name: string; values: Float64Array } {
  return species.name === QUARK.name
    ? { name: 'f_q', values: points.fq }
    : { name: 'f', values: points.f };
}

function conflict(
  points: Points,
  species: Species,
  [first, second]: readonly number[],
  isotropic: boolean,
): InputError {
  const { p, cosTheta, phi } = points;
  const { name, values: f } = columnOf(points, species);
  const angles = isotropic ? '' : `, cos_theta = ${cosTheta[second]}, phi = ${phi[second]}`;
  return points.error(
    second,
    `${name} is ${f[second]} at p = ${p[second]}${angles}, but ${points.describe(first)} gives ` +
      `${f[first]} for the same point. Keep one of them` +
      (isotropic ? ', print p with more digits, or add the columns cos_theta and phi.' : '.'),
  );
}

/** Sorts the points onto their mesh. Refuses points that disagree or that leave holes. */
export function toMesh(points: Points, species: Species): Mesh {
  const { path, count } = points;
  const { values } = columnOf(points, species);
  const radial = distinct(points.p, (p) => 1e-12 * p);
  const first = radial.nodes[0] === 0 ? 1 : 0;
  const p = radial.nodes.slice(first);
  if (p.length < LEAST_MOMENTA) {
    throw new InputError(
      `${path} has ${p.length} momenta above zero. Give f at ${LEAST_MOMENTA} or more.`,
    );
  }
  const [polar, azimuthal] = [polarAxis(points), azimuthAxis(points)];
  const [cosTheta, phi] = [polar.nodes, azimuthal.nodes];
  const rays = cosTheta.length * phi.length;
  const remedy = 'Give f at every combination of p, cos_theta and phi.';
  if (p.length * rays > 4 * count) {
    throw new InputError(
      `${path} has ${count} points, scattered over ${p.length} values of p, ${cosTheta.length} of ` +
        `cos_theta and ${phi.length} of phi. ${remedy}`,
    );
  }

  // A repeated point may differ by rounding, as at φ = 0 and 2π.
  const noise = 1e-12 * values.reduce((most, f, i) => (points.p[i] > 0 && f > most ? f : most), 0);
  const pointAt = new Int32Array(p.length * rays).fill(-1);
  for (let point = 0; point < count; point++) {
    const i = radial.indexOf(points.p[point]) - first;
    if (i < 0) continue;
    const ring = polar.indexOf(points.cosTheta[point]);
    const node = i * rays + ring * phi.length + azimuthal.indexOf(points.phi[point]);
    const earlier = pointAt[node];
    if (earlier < 0) {
      pointAt[node] = point;
      continue;
    }
    const slack = points.phi[point] === points.phi[earlier] ? 1e-9 : 1e-2;
    if (Math.abs(values[point] - values[earlier]) > slack * values[earlier] + noise) {
      throw conflict(points, species, [earlier, point], rays === 1);
    }
  }

  const f = new Float64Array(pointAt.length).map((_, node) => {
    if (pointAt[node] >= 0) return values[pointAt[node]];
    // At a pole all azimuths are one direction, so a file may list it once.
    const [i, k] = [Math.floor(node / rays), node % phi.length];
    const c = cosTheta[Math.floor((node % rays) / phi.length)];
    const ring = pointAt.subarray(node - k, node - k + phi.length);
    const listed = Math.abs(c) === 1 ? ring.find((point) => point >= 0) : undefined;
    if (listed !== undefined) return values[listed];
    throw new InputError(
      `${path} has no point at p = ${rounded(p[i])}, cos_theta = ${rounded(c)}, ` +
        `phi = ${rounded(phi[k])}. ${remedy}`,
    );
  });
  return { species, p, cosTheta, phi, f };
}
