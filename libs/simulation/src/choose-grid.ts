import { InputError, rounded } from '@ektlab/base';
import { createExpansionGrid } from '@ektlab/evolution';
import {
  createGrid,
  flavoursOf,
  gridFromNodes,
  gridTemperature,
  landauTemperature,
  scaleGrid,
  withPlasma,
  type Grid,
  type PlasmaDistribution,
} from '@ektlab/grids';
import { fitToState } from './default-grid.js';
import { cutoffsOf, shapeName } from './grid-warnings.js';
import { REMEDIES } from './remedies.js';
import type { PlacementRequest, StateRequest } from './request.js';
import { SYMMETRIES, type StateSource } from './state-source.js';

const DEFAULT_SHAPES = { isotropic: [64], anisotropic: [32, 25, 25] };

function isSameShape(shape: readonly number[], grid: Grid): boolean {
  return grid.shape.every((count, axis) => count === (shape[axis] ?? 1));
}

function isNear(value: number | undefined, own: number, tolerance: number): boolean {
  return value === undefined || Math.abs(value / own - 1) <= tolerance;
}

function hasAnglesOf({ symmetry }: StateSource, grid: Grid): boolean {
  return SYMMETRIES.indexOf(symmetry) <= SYMMETRIES.indexOf(grid.symmetry);
}

/** Refuses a grid that lacks an angle on which the state depends. */
function assertSymmetry(source: StateSource, grid: Grid, holder: string, remedy: string): void {
  if (hasAnglesOf(source, grid)) return;
  const [angle, symmetry] =
    grid.symmetry === 'axial' ? ['phi', 'axially symmetric'] : ['direction', 'isotropic'];
  throw new InputError(
    `${source.name} depends on ${angle}, but ${holder} is ${symmetry}. ${remedy}.`,
  );
}

/**
 * The usual grid in a box. Its soft end follows the temperature that the plasma will reach, and its
 * hard end the hottest species: gluons are hotter before they have shared their energy with quarks.
 */
function boxGrid(source: StateSource, shape: readonly number[], request: StateRequest): Grid {
  const { plasma, parts, temperature } = source;
  const hottest = Math.max(
    ...parts.map(({ species, survey }) => landauTemperature(survey.energy, { species: [species] })),
  );
  const { pmin, pmax = cutoffsOf(createGrid({ shape: [4], temperature: hottest })).pmax } = request;
  return createGrid({ shape, temperature, pmin, pmax, nf: flavoursOf(plasma) });
}

function solverGrid(source: StateSource, request: PlacementRequest): Grid {
  const { grid: wanted, pmin, pmax, expansion, times = [], collisions } = request;
  const { plasma, parts, symmetry, temperature } = source;
  const lambda = request.lambda ?? source.physics?.lambda;
  if (wanted && 'p' in wanted) return gridFromNodes(withPlasma(wanted, plasma));
  const own = source.points?.liesOnGrid ? source.points.grid : undefined;
  const suitsRun = !expansion || own?.symmetry !== 'isotropic';
  if (own && suitsRun && (wanted ? isSameShape(wanted, own) : hasAnglesOf(source, own))) {
    const ends = cutoffsOf(own);
    if (isNear(pmin, ends.pmin, 1e-6) && isNear(pmax, ends.pmax, 1e-6)) return own;
    const cutoffs = { pmin: pmin ?? ends.pmin, pmax: pmax ?? ends.pmax };
    const { p } = createGrid({ shape: own.shape, temperature, ...cutoffs }).nodes;
    return gridFromNodes({ ...own.nodes, p });
  }
  if (expansion) {
    const distribution: PlasmaDistribution = (p, cosTheta, phi, { name }) =>
      parts.find(({ species }) => species.name === name)?.distribution(p, cosTheta, phi) ?? 0;
    const state = { distribution, symmetry, temperature, nf: flavoursOf(plasma) };
    const options = { ...state, times, collisions, lambda, shape: wanted, pmin, pmax };
    return fitToState(source, createExpansionGrid(options), request);
  }
  const shape = wanted ?? DEFAULT_SHAPES[symmetry === 'isotropic' ? 'isotropic' : 'anisotropic'];
  return fitToState(source, boxGrid(source, shape, request), request);
}

/** The grid that the request asks for, with defaults that follow the state. */
export function chooseGrid(source: StateSource, request: PlacementRequest): Grid {
  const grid = solverGrid(source, request);
  const example = source.symmetry === 'axial' ? '32x25 or 32x25x25' : '32x25x25';
  assertSymmetry(source, grid, `the grid ${shapeName(grid.shape)}`, `Use a --grid like ${example}`);
  return grid;
}

/** The model's grid at the temperature that the state has on it, where nothing is interpolated. */
function matchTemperature(source: StateSource, unitGrid: Grid): Grid {
  const own = source.points?.grid;
  if (own && isSameShape(own.shape, unitGrid)) {
    const scale = own.p[0] / unitGrid.p[0];
    const isScaledCopy =
      own.p.every((p, i) => isNear(p, scale * unitGrid.p[i], 1e-9)) &&
      own.cosTheta.every((c, j) => c === unitGrid.cosTheta[j]);
    if (isScaledCopy && isNear(gridTemperature(own, source.on(own)), scale, 1e-3)) return own;
  }
  const estimate = source.temperature;
  let temperature = estimate;
  for (let step = 0; step < 4; step++) {
    const grid = scaleGrid(unitGrid, temperature);
    const next = gridTemperature(grid, source.on(grid));
    // A state that the grid cuts short would draw the grid ever further from it.
    if (!isNear(next, estimate, 0.02)) break;
    temperature = next;
  }
  return scaleGrid(unitGrid, temperature);
}

/** For a model that cannot take angles. The pretrained one that can has no quarks. */
export function anisotropicRemedy({ plasma }: Grid): string {
  return flavoursOf(plasma) > 0 ? REMEDIES.otherModel : REMEDIES.anisotropicModel;
}

/** A model brings its own grid, given here at T = 1. Refuses a request for another. */
export function chooseModelGrid(source: StateSource, request: StateRequest, unitGrid: Grid): Grid {
  const model = `the model ${request.model}`;
  assertSymmetry(source, unitGrid, model, anisotropicRemedy(unitGrid));
  const grid = matchTemperature(source, unitGrid);
  const refuse = (option: string, own: string | number): never => {
    const remedy = `Leave out ${option.split(' ')[0]}, or use the solver`;
    throw new InputError(`${option} is asked for, but ${model} brings its own, ${own}. ${remedy}.`);
  };
  const wanted =
    request.grid && 'p' in request.grid ? gridFromNodes(request.grid).shape : request.grid;
  if (wanted && !isSameShape(wanted, grid))
    refuse(`--grid ${shapeName(wanted)}`, shapeName(grid.shape));
  for (const cutoff of ['pmin', 'pmax'] as const) {
    const own = cutoffsOf(grid)[cutoff];
    if (!isNear(request[cutoff], own, 0.02))
      refuse(`--${cutoff} ${request[cutoff]}`, `${rounded(own)} for this state`);
  }
  return grid;
}
