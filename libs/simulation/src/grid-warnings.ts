import { InputError, percent, rounded } from '@ektlab/base';
import { mapSpecies, OCCUPANCY_FLOOR, radialMoment, type Grid } from '@ektlab/grids';
import { REMEDIES } from './remedies.js';
import type { PlacementRequest } from './request.js';
import type { Part, StateSource } from './state-source.js';

/** The share of the energy whose loss would show at the solver's accuracy. */
export const NOTABLE_LOSS = 0.005;
export const NOTABLE_MISCOUNT = 0.02;
/** A step of an evolution costs the cube of the number of momenta: seconds in all at this one. */
const MANY_MOMENTA = 400;
/** Of pmax over pmin. Well past it, the Monte Carlo solver's evolutions crawl. */
const WIDE_RANGE = 1e6;

export function shapeName(shape: readonly number[]): string {
  return shape.filter((count, axis) => axis === 0 || count > 1).join('x');
}

export function cutoffsOf({ p }: Grid): { pmin: number; pmax: number } {
  return { pmin: p[0], pmax: p[p.length - 1] };
}

/** What the grid's cutoffs leave out of one species. Refuses defaults that leave out nearly all. */
export function cutoffWarnings(
  { plasma, points }: StateSource,
  { survey, species }: Part,
  grid: Grid,
  request: PlacementRequest,
): string[] {
  const energy = plasma.species.length > 1 ? `the ${species.name}s' energy` : 'the energy';
  const { pmin, pmax } = cutoffsOf(grid);
  const ends = [
    { cutoff: 'pmin', p: pmin, side: 'below', lost: survey.shareBelow(pmin), enough: 0.0005 },
    { cutoff: 'pmax', p: pmax, side: 'above', lost: 1 - survey.shareBelow(pmax), enough: 0.9995 },
  ] as const;
  return ends.flatMap(({ cutoff, p, side, lost, enough }) => {
    if (lost < NOTABLE_LOSS) return [];
    const option = `--${cutoff} ${rounded(survey.momentumAt(enough), 2)}`;
    if (grid === points?.grid) {
      const covered = `${points.path} covers only p from ${rounded(pmin)} to ${rounded(pmax)}`;
      const loss = `about ${percent(lost)} of ${energy} would lie ${side} that, and is left out`;
      return [`${covered}: ${loss}. Extend the file, or extrapolate it with ${option}.`];
    }
    const remedy =
      request.model === undefined || request.expansion
        ? `Use ${option}`
        : `Use the solver with ${option}`;
    const warning = `The grid cuts off ${percent(lost)} of ${energy}, ${side} ${cutoff} = ${rounded(p)}. ${remedy}.`;
    if (lost > 0.99 && request[cutoff] === undefined) throw new InputError(warning);
    return [warning];
  });
}

function coverageWarnings({ points }: StateSource, grid: Grid, f: Float64Array): string[] {
  if (!points) return [];
  const [covered, wanted] = [cutoffsOf(points.grid), cutoffsOf(grid)];
  // A file's ends may be rounded.
  const isBelow = (p: number): boolean => p < 0.999 * covered.pmin;
  const isAbove = (p: number): boolean => p > 1.001 * covered.pmax;
  const gaps = [
    ...(isBelow(wanted.pmin) ? [`from ${rounded(wanted.pmin)} to ${rounded(covered.pmin)}`] : []),
    ...(isAbove(wanted.pmax) ? [`from ${rounded(covered.pmax)} to ${rounded(wanted.pmax)}`] : []),
  ];
  if (gaps.length === 0) return [];
  const outside = { ...grid, shells: grid.shells.filter(({ p }) => isBelow(p) || isAbove(p)) };
  const share = radialMoment(outside, f, 1) / radialMoment(grid, f, 1);
  return [
    `${points.path} covers p from ${rounded(covered.pmin)} to ${rounded(covered.pmax)}. It does not cover p ` +
      `${gaps.join(' and ')}, where f is extrapolated and holds ${percent(share)} of the energy.`,
  ];
}

/** The energy in `f` of each of the source's parts. */
export function energiesOf({ parts }: StateSource, grid: Grid, f: Float64Array): number[] {
  const energies = mapSpecies(grid, f, (own, values) => radialMoment(own, values, 1));
  return parts.map(({ index }) => energies[index]);
}

export function worstError(values: readonly number[], exact: readonly number[]): number {
  return Math.max(...values.map((value, at) => Math.abs(value / exact[at] - 1)));
}

/** The largest relative error with which the grid counts a species' energy between its cutoffs. */
export function miscountOf(source: StateSource, grid: Grid, f: Float64Array): number {
  const { pmin, pmax } = cutoffsOf(grid);
  const inside = source.parts.map(
    ({ survey }) => survey.energy * (survey.shareBelow(pmax) - survey.shareBelow(pmin)),
  );
  const miscount = worstError(energiesOf(source, grid, f), inside);
  return miscount < Infinity ? miscount : 0;
}

function resolutionWarnings(source: StateSource, grid: Grid, f: Float64Array): string[] {
  const miscount = grid === source.points?.grid ? 0 : miscountOf(source, grid, f);
  if (miscount <= NOTABLE_MISCOUNT) return [];
  return [
    `The grid does not resolve the state: its energy there is off by ${percent(miscount)}. ` +
      `${REMEDIES.finerGrid}.`,
  ];
}

/** p2 of a state that is at the kernels' floor up to pmax. */
export function floorMoment(pmax: number): number {
  return (OCCUPANCY_FLOOR * pmax ** 5) / (10 * Math.PI ** 2);
}

/** The kernels see no f below their floor, which on a wide enough grid outweighs the state. */
function floorWarnings(grid: Grid, f: Float64Array): string[] {
  const { pmax } = cutoffsOf(grid);
  const share = floorMoment(pmax) / radialMoment(grid, f, 2);
  if (share < NOTABLE_LOSS) return [];
  const warning =
    `The kernels take f to be at least ${OCCUPANCY_FLOOR}. Up to pmax = ${rounded(pmax)} that ` +
    `${share < 1 ? `adds ${percent(share)} to p2` : 'outweighs the state'}. ` +
    `${REMEDIES.lowerPmax}.`;
  if (!(share < 1)) throw new InputError(warning);
  return [warning];
}

/** Grids that are far slower to evolve on than was meant, with no gain. */
export function costWarnings({ points }: StateSource, grid: Grid): string[] {
  const { pmin, pmax } = cutoffsOf(grid);
  const warnings: string[] = [];
  if (grid === points?.grid && grid.p.length > MANY_MOMENTA) {
    const shape = shapeName([128, ...grid.shape.slice(1)]);
    warnings.push(
      `Evolving on the ${grid.p.length} momenta of ${points.path} is slow. --grid ${shape} interpolates them.`,
    );
  }
  if (grid.symmetry !== 'isotropic' && pmax > WIDE_RANGE * pmin) {
    warnings.push(
      `With angles, pmin = ${rounded(pmin)} can make the steps very short. ${REMEDIES.higherPmin} ${rounded(1e-4 * pmax, 1)}.`,
    );
  }
  return warnings;
}

/** How the values `f` on the grid fall short of the state. */
export function samplingWarnings(source: StateSource, grid: Grid, f: Float64Array): string[] {
  return [
    ...coverageWarnings(source, grid, f),
    ...floorWarnings(grid, f),
    ...resolutionWarnings(source, grid, f),
  ];
}
