import { rounded } from '@ektlab/base';
import { knownAs, parseOptions } from '@ektlab/base/parse';
import { angularMean, assertState, gridFromNodes, type Grid } from '@ektlab/grids';
import { decodeText, openInput, withHdf5 } from '@ektlab/io';
import type { Physics } from '@ektlab/kernels';
import { z } from 'zod';
import { readTablePoints } from './table-points.js';
import { parseColumnChoice } from './column-choice.js';
import type { Points, PointsOptions } from './points.js';
import { physicsOf } from './recorded-physics.js';
import { addPoles, evenAzimuths, thinMomenta } from './completion.js';
import { readHdf5Points } from './hdf5-points.js';
import { toMesh } from './mesh.js';

/** A state as a file gives it. `interpolateState` takes it to any other grid. */
export interface StateFile {
  readonly grid: Grid;
  readonly f: Float64Array;
  /** Whether the file's points are just the nodes of `grid`, and fit to compute on. */
  readonly liesOnGrid: boolean;
  /** The highest symmetry of the values, which may be higher than the grid's. */
  readonly symmetry: Grid['symmetry'];
  /** What ektlab computed it with, as far as the file says. */
  readonly physics?: Partial<Physics>;
  /** What was assumed in reading it. */
  readonly warnings: readonly string[];
}

const readArguments = z.object({ path: z.string() });

export const stateFileOptions = z.strictObject({
  /** Which time to take from a file that holds several. */
  time: knownAs(z.number(), 'inputTime', 't').optional(),
  /** Where a file has p, the angles and f: in order, as `'p,_,f'`, or picked, as `'p=1,f=gluons'`. */
  columns: knownAs(z.union([z.string(), z.array(z.string()).readonly()]), 'usecols').optional(),
});

async function readPoints(path: string, options: PointsOptions): Promise<Points> {
  const file = openInput(path);
  if ('bytes' in file) return readTablePoints(path, decodeText(file.bytes, path), options);
  return withHdf5(file.hdf5, (open) => readHdf5Points(open, options)).finally(file.remove);
}

/** Wedges integrate well only where neighbouring steps are alike. */
function isSmooth(nodes: readonly number[]): boolean {
  const step = (i: number): number => nodes[i + 1] - nodes[i];
  return nodes.slice(2).every((_, i) => Math.abs(Math.log(step(i + 1) / step(i))) < Math.log(4));
}

/** Judged to a millionth of the energy, which float32 can hold. */
function symmetryOf(grid: Grid, f: Float64Array): Grid['symmetry'] {
  const mean = angularMean(grid, f);
  let [energy, polar, azimuthal] = [0, 0, 0];
  f.forEach((value, node) => {
    const i = Math.floor(node / grid.rays);
    const weight = grid.volume[node] * grid.p[i];
    energy += weight * value;
    polar += weight * Math.abs(value - mean[i]);
    azimuthal += weight * Math.abs(value - f[node - (node % grid.phi.length)]);
  });
  return azimuthal > 1e-6 * energy ? 'none' : polar > 1e-6 * energy ? 'axial' : 'isotropic';
}

/** Reads a state from a table or an HDF5 file, which are told apart by their content. */
export async function readStateFile(
  path: string,
  options: z.input<typeof stateFileOptions> = {},
): Promise<StateFile> {
  parseOptions('readStateFile', readArguments, { path });
  const { time, columns } = parseOptions('readStateFile', stateFileOptions, options);
  const choice = columns === undefined ? undefined : parseColumnChoice(columns);
  const points = await readPoints(path, { time, choice });
  const given = toMesh(points);
  const warnings = [...points.notes];
  const even = evenAzimuths(thinMomenta(given), path);
  const whole = addPoles(even, path);
  if (whole !== even) {
    const [from, to] = [0, even.cosTheta.length - 1].map((at) => rounded(even.cosTheta[at]));
    warnings.push(`${path} covers cos_theta from ${from} to ${to}. f is extrapolated to ±1.`);
  }
  if (given.cosTheta.length === 1 && points.cosTheta[0] !== 0) {
    warnings.push(`${path} has one direction only, so the state is taken as isotropic.`);
  }
  const { p, cosTheta, phi, f } = whole;
  const grid = gridFromNodes({ p, cosTheta, phiCount: phi.length });
  assertState(grid, f, path);
  const liesOnGrid = whole === given && !points.p.includes(0) && isSmooth(p) && isSmooth(cosTheta);
  const physics = physicsOf(path, points.recorded);
  return { grid, f, liesOnGrid, symmetry: symmetryOf(grid, f), physics, warnings };
}
