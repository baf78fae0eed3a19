import { InputError, rounded } from '@ektlab/base';
import { knownAs, parseOptions } from '@ektlab/base/parse';
import {
  angularMean,
  assertState,
  flavoursOption,
  gridFromNodes,
  plasmaOf,
  speciesParts,
  withPlasma,
  type Grid,
  type Species,
} from '@ektlab/grids';
import { decodeText, openInput, withHdf5 } from '@ektlab/io';
import { z } from 'zod';
import { readTablePoints } from './table-points.js';
import { parseColumnChoice } from './column-choice.js';
import type { Points, PointsOptions } from './points.js';
import { physicsOf, type SavedPhysics } from './recorded-physics.js';
import { addPoles, evenAzimuths, thinMomenta } from './completion.js';
import { readHdf5Points } from './hdf5-points.js';
import { toMesh, type Mesh } from './mesh.js';

/** A state as a file gives it. `interpolateState` takes it to any other grid. */
export interface StateFile {
  readonly grid: Grid;
  readonly f: Float64Array;
  /** Whether the file's points are just the nodes of `grid`, and fit to compute on. */
  readonly liesOnGrid: boolean;
  /** The highest symmetry of the values, which may be higher than the grid's. */
  readonly symmetry: Grid['symmetry'];
  /** Whether the file has `f_q`. If not, any quarks of the grid have f = 0. */
  readonly givesQuarks: boolean;
  /** What ektlab computed it with, as far as the file says. */
  readonly physics?: SavedPhysics;
  /** What was assumed in reading it. */
  readonly warnings: readonly string[];
}

const readArguments = z.object({ path: z.string() });

export const stateFileOptions = z.strictObject({
  /** Which time to take from a file that holds several. */
  time: knownAs(z.number(), 'inputTime', 't').optional(),
  /** Where a file has p, the angles and f: in order, as `'p,_,f'`, or picked, as `'p=1,f=gluons'`. */
  columns: knownAs(z.union([z.string(), z.array(z.string()).readonly()]), 'usecols').optional(),
  /** Flavours of quarks, which a file with `f_q` needs unless it records them. 0 leaves the quarks out. */
  nf: flavoursOption.optional(),
});

async function readPoints(path: string, options: PointsOptions): Promise<Points> {
  const file = await openInput(path);
  if ('head' in file) return readTablePoints(path, decodeText(await file.whole(), path), options);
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
    const weight = grid.volume[node] * grid.shells[i].p;
    energy += weight * value;
    polar += weight * Math.abs(value - mean[i]);
    azimuthal += weight * Math.abs(value - f[node - (node % grid.phi.length)]);
  });
  return azimuthal > 1e-6 * energy ? 'none' : polar > 1e-6 * energy ? 'axial' : 'isotropic';
}

/** Says that a plasma of gluons alone leaves out the file's quarks. That must be asked for, if there are any. */
function unreadQuarks({ path, givesQuarks, fq }: Points, nf?: number): string[] {
  if (!givesQuarks || nf) return [];
  if (nf === undefined && fq.some((value) => value > 0)) {
    throw new InputError(
      `${path} has quarks in f_q, but does not say of how many flavours. Give --nf, such as --nf 3, ` +
        'or --nf 0 to leave them out.',
    );
  }
  return [`${path} has f_q, but without --nf of 1 or more the plasma is of gluons alone.`];
}

/** One species' mesh as the file gives it, then with even azimuths, and then with both poles. */
function completed(points: Points, species: Species): Record<'given' | 'even' | 'whole', Mesh> {
  const given = toMesh(points, species);
  const even = evenAzimuths(thinMomenta(given), points.path);
  return { given, even, whole: addPoles(even, points.path) };
}

/** Reads a state from a table or an HDF5 file, which are told apart by their content. */
export async function readStateFile(
  path: string,
  options: z.input<typeof stateFileOptions> = {},
): Promise<StateFile> {
  parseOptions('readStateFile', readArguments, { path });
  const { time, columns, nf } = parseOptions('readStateFile', stateFileOptions, options);
  const choice = columns === undefined ? undefined : parseColumnChoice(columns);
  const points = await readPoints(path, { time, choice });
  const physics = physicsOf(path, points.recorded);
  const warnings = [...points.notes, ...unreadQuarks(points, nf ?? physics.nf)];
  const plasma = plasmaOf(nf ?? physics.nf ?? 0);
  const meshes = plasma.species.map((species) => completed(points, species));

  const [{ given, even, whole }] = meshes;
  if (whole !== even) {
    const [from, to] = [0, even.cosTheta.length - 1].map((at) => rounded(even.cosTheta[at]));
    warnings.push(`${path} covers cos_theta from ${from} to ${to}. f is extrapolated to ±1.`);
  }
  if (given.cosTheta.length === 1 && points.cosTheta[0] !== 0) {
    warnings.push(`${path} has one direction only, so the state is taken as isotropic.`);
  }
  const { p, cosTheta, phi } = whole;
  const grid = gridFromNodes(withPlasma({ p, cosTheta, phiCount: phi.length }, plasma));
  const f = new Float64Array(grid.size);
  // Interpolation would lift a species that is absent to the floor of f.
  speciesParts(grid, f).forEach((part, at) => {
    if (meshes[at].given.f.some((value) => value > 0)) part.set(meshes[at].whole.f);
  });
  assertState(grid, f, path);
  const liesOnGrid = whole === given && !points.p.includes(0) && isSmooth(p) && isSmooth(cosTheta);
  const { givesQuarks } = points;
  return { grid, f, liesOnGrid, symmetry: symmetryOf(grid, f), givesQuarks, physics, warnings };
}
