import { InputError } from '@ektlab/base';
import { parseFormula, readStateFile, surveyDistribution, type Survey } from '@ektlab/formats';
import {
  assertState,
  createGrid,
  interpolateState,
  OCCUPANCY_FLOOR,
  sampleOnGrid,
  type Distribution,
  type Grid,
} from '@ektlab/grids';
import type { Physics } from '@ektlab/kernels';
import { REMEDIES } from './remedies.js';
import type { StateRequest } from './request.js';

/** A formula or a file: a state that has no grid chosen for it yet. */
export interface StateSource {
  /** What messages call it, at the start of a sentence. */
  readonly name: string;
  readonly symmetry: Grid['symmetry'];
  readonly survey: Survey;
  /** Good enough to choose a grid by: for a file, f at the nearest point. `on` gives the state. */
  readonly distribution: Distribution;
  /** A file's points, and whether they make a grid to compute on. */
  readonly points?: { readonly grid: Grid; readonly liesOnGrid: boolean };
  /** What a file of ektlab was computed with. */
  readonly physics?: Partial<Physics>;
  readonly warnings: readonly string[];
  on(grid: Grid): Float64Array;
}

function fromFormula(text: string, { pmin, pmax }: StateRequest): StateSource {
  const name = 'The formula';
  const { distribution, survey: uncut } = parseFormula(text);
  const on = (grid: Grid): Float64Array => sampleOnGrid(grid, distribution);
  const survey = Number.isFinite(uncut.energy)
    ? uncut
    : surveyDistribution(distribution, uncut.symmetry, { pmin, pmax });
  if (survey.energy > 0 && survey.energy < Infinity) {
    return { name, symmetry: survey.symmetry, survey, distribution, warnings: [], on };
  }

  // A value that is negative or not finite is the likelier fault, and has the better message.
  const trial = createGrid({ shape: survey.symmetry === 'isotropic' ? [16] : [16, 5, 4] });
  assertState(trial, on(trial), name);
  throw new InputError(
    `${name} has no finite energy, and so no temperature. Make it fall off faster than 1/p⁴ at ` +
      `large p and grow more slowly at small p${REMEDIES.cutoffs}.`,
  );
}

/** Surveys the mean over directions, continued past the file's ends as it would be on a grid. */
function surveyPoints(grid: Grid, f: Float64Array): Survey {
  const [pmin, pmax] = [grid.p[0] / 100, grid.p[grid.p.length - 1] * 100];
  const wide = createGrid({ shape: [1024], pmin, pmax, knee: 0 });
  const logF = interpolateState(grid, f, wide).map((mean) =>
    Math.log(mean > 2 * OCCUPANCY_FLOOR ? mean : Number.MIN_VALUE),
  );
  const last = logF.length - 1;
  const radial = (p: number): number => {
    const position = (last * Math.log(p / pmin)) / Math.log(pmax / pmin);
    const i = Math.min(Math.floor(position), last - 1);
    return Math.exp(logF[i] + (position - i) * (logF[i + 1] - logF[i]));
  };
  return surveyDistribution(radial, 'isotropic', { pmin, pmax });
}

function nearestPoint(grid: Grid, f: Float64Array): Distribution {
  const nearest = (nodes: Float64Array, x: number): number =>
    nodes.findIndex((node, i) => i === nodes.length - 1 || x < (node + nodes[i + 1]) / 2);
  return (p, cosTheta, phi) => {
    if (p > grid.p[grid.p.length - 1]) return 0;
    const ring = nearest(grid.p, p) * grid.cosTheta.length + nearest(grid.cosTheta, cosTheta);
    return f[ring * grid.phi.length + nearest(grid.phi, phi)];
  };
}

async function fromFile(path: string, { inputTime, columns }: StateRequest): Promise<StateSource> {
  const { grid, f, liesOnGrid, ...file } = await readStateFile(path, { time: inputTime, columns });
  return {
    ...file,
    name: path,
    survey: surveyPoints(grid, f),
    distribution: nearestPoint(grid, f),
    points: { grid, liesOnGrid },
    on: (target) => interpolateState(grid, f, target),
  };
}

export async function openStateSource(request: StateRequest): Promise<StateSource> {
  const { formula, input, inputTime, columns } = request;
  if (formula !== undefined && input !== undefined) {
    throw new InputError('Both --f and --input are given. Give one of them.');
  }
  if (input !== undefined) return fromFile(input, request);
  if (inputTime !== undefined) throw new InputError('--input-time picks from a file. Add --input.');
  if (columns !== undefined) throw new InputError('--columns describes a file. Add --input.');
  if (formula !== undefined) return fromFormula(formula, request);
  throw new InputError(
    'No state is given. Add --f FORMULA, such as --f "exp(-p)", or --input FILE.',
  );
}
