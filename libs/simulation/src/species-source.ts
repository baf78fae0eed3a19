import { InputError } from '@ektlab/base';
import { parseFormula, surveyDistribution, type Survey } from '@ektlab/formats';
import {
  assertState,
  createGrid,
  gridFromNodes,
  interpolateState,
  OCCUPANCY_FLOOR,
  QUARK,
  sampleOnGrid,
  withPlasma,
  type Distribution,
  type Grid,
  type Species,
} from '@ektlab/grids';
import { REMEDIES } from './remedies.js';
import type { StateRequest } from './request.js';

/** One species' f, from a formula or a file, with no grid chosen for it yet. */
export interface SpeciesSource {
  /** What messages call it, at the start of a sentence. */
  readonly name: string;
  readonly symmetry: Grid['symmetry'];
  readonly survey: Survey;
  /** Good enough to choose a grid by: for a file, f at the nearest point. `on` gives the state. */
  readonly distribution: Distribution;
  /** Its values on a grid of this species alone. */
  on(grid: Grid): Float64Array;
}

function alone({ nodes }: Grid, species: Species): Grid {
  return gridFromNodes(withPlasma(nodes, { species: [species] }));
}

/** `undefined` if the formula is zero, so that the species is absent. */
export function speciesFromFormula(
  species: Species,
  text: string,
  { pmin, pmax }: StateRequest,
): SpeciesSource | undefined {
  const name = species.name === QUARK.name ? "The quarks' formula" : 'The formula';
  const { distribution, survey: uncut } = parseFormula(text);
  const on = (grid: Grid): Float64Array => sampleOnGrid(grid, distribution);
  const survey = Number.isFinite(uncut.energy)
    ? uncut
    : surveyDistribution(distribution, uncut.symmetry, { pmin, pmax });
  if (survey.energy > 0 && survey.energy < Infinity) {
    return { name, symmetry: survey.symmetry, survey, distribution, on };
  }

  // A value that is negative or not finite is the likelier fault, and has the better message.
  const shape = survey.symmetry === 'isotropic' ? [16] : [16, 5, 4];
  const trial = alone(createGrid({ shape }), species);
  const values = on(trial);
  if (values.some((value) => value !== 0)) assertState(trial, values, name);
  else if (survey.energy === 0) return undefined;
  throw new InputError(
    `${name} has no finite energy, and so no temperature. Make it fall off faster than 1/p⁴ at ` +
      `large p and grow more slowly at small p${REMEDIES.cutoffs}.`,
  );
}

/** Surveys the mean over directions, continued past the file's ends as it would be on a grid. */
function surveyPoints(grid: Grid, f: Float64Array): Survey {
  const [pmin, pmax] = [grid.p[0] / 100, grid.p[grid.p.length - 1] * 100];
  const wide = alone(createGrid({ shape: [1024], pmin, pmax, knee: 0 }), grid.plasma.species[0]);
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

/** From a file's values on a grid of that species alone. `undefined` if they are all zero. */
export function speciesFromPoints(
  grid: Grid,
  f: Float64Array,
  file: Pick<SpeciesSource, 'name' | 'symmetry'>,
): SpeciesSource | undefined {
  if (f.every((value) => value === 0)) return undefined;
  return {
    ...file,
    survey: surveyPoints(grid, f),
    distribution: nearestPoint(grid, f),
    on: (target) => interpolateState(grid, f, target),
  };
}
