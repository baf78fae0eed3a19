// The usual grid suits a state that is about as hard and as smooth as a thermal one of its energy.
// For any other it is widened until it holds each species' energy, and refined until it counts it right.
import { InputError, percent, rounded } from '@ektlab/base';
import { createGrid, flavoursOf, gridFromNodes, OCCUPANCY_FLOOR, type Grid } from '@ektlab/grids';
import {
  cutoffsOf,
  energiesOf,
  floorMoment,
  miscountOf,
  NOTABLE_LOSS,
  NOTABLE_MISCOUNT,
  worstError,
} from './grid-warnings.js';
import { REMEDIES } from './remedies.js';
import type { PlacementRequest } from './request.js';
import type { Part, StateSource } from './state-source.js';

/** The share of the energy that a usual cutoff may leave out, and that a moved one does. */
const LOSS = { allowed: 1e-3, left: 1e-4 };
/** Scattering spreads a hard peak upwards, so pmax is at least this many times its median. */
const HEADROOM = 1.5;
/** The error in the energy that a changed grid aims at. */
const TOLERANCE = 2e-3;
/** How far the energy may vary with the number of momenta. An edge stays below it, and a peak between nodes does not. */
const MOST_SCATTER = 0.3;
const GROWTH = 1.25;
/** Beyond these, a grid is too slow to be a default. */
const MOST_MOMENTA = { isotropic: 400, axial: 96, none: 96 };
const MOST_NODES = 250_000;
const MOST_ANGLES = { cosTheta: 200, phi: 100 };

/** Nodes are geometric in p + knee. */
type Spacing = Record<'pmin' | 'pmax' | 'knee', number>;

function spacingOf(grid: Grid): Spacing {
  const [a, b, c] = grid.p;
  return { ...cutoffsOf(grid), knee: (b * b - a * c) / (a + c - 2 * b) };
}

const spanOf = ({ pmin, pmax, knee }: Spacing): number => Math.log((pmax + knee) / (pmin + knee));

/** Stops short of where the kernels' floor of f would add to p2, which a power law can reach. */
function hardCutoff(source: StateSource, part: Part, least: number): number {
  const { survey, name } = part;
  const p2 = source.parts.reduce((sum, own) => sum + own.energy * own.survey.momentumAt(0.5), 0);
  const most = ((0.5 * NOTABLE_LOSS * p2) / floorMoment(1)) ** (1 / 5);
  const pmax = Math.min(Math.max(survey.momentumAt(1 - LOSS.left), least), most);
  const lost = 1 - survey.shareBelow(pmax);
  if (lost < NOTABLE_LOSS) return pmax;
  throw new InputError(
    `${name} has ${percent(lost)} of its energy above p = ${rounded(pmax)}, where it is too dilute for the kernels, ` +
      `which take f to be at least ${OCCUPANCY_FLOOR}. ${REMEDIES.denserState}.`,
  );
}

function widened(source: StateSource, usual: Spacing, request: PlacementRequest): Spacing {
  const ends = source.parts.map((part) => {
    const { survey } = part;
    const isSoft = request.pmin === undefined && survey.shareBelow(usual.pmin) > LOSS.allowed;
    const room = HEADROOM * survey.momentumAt(0.5);
    const isHard =
      request.pmax === undefined &&
      (survey.shareBelow(usual.pmax) < 1 - LOSS.allowed || room > usual.pmax);
    return {
      pmin: isSoft ? survey.momentumAt(LOSS.left) : usual.pmin,
      pmax: isHard ? hardCutoff(source, part, room) : usual.pmax,
    };
  });
  const pmin = Math.min(...ends.map((own) => own.pmin));
  const pmax = Math.max(...ends.map((own) => own.pmax));
  const isUsual = pmin === usual.pmin && pmax === usual.pmax;
  return isUsual ? usual : { pmin, pmax, knee: (usual.knee * pmin) / usual.pmin };
}

function energiesOn(source: StateSource, grid: Grid): number[] {
  return energiesOf(source, grid, source.on(grid));
}

function assertResolved({ name, parts }: StateSource, error: number): void {
  if (!(error > NOTABLE_MISCOUNT)) return;
  throw new InputError(
    `${parts.length > 1 ? 'The state' : name} is too sharp for the finest default grid, which has its energy off by ${percent(error)}. ` +
      `${REMEDIES.closerGrid}.`,
  );
}

/** The fewest momenta from `least` on that count the energy as very many do, or else the best number. */
function momentaFor(source: StateSource, spacing: Spacing, least: number): number {
  const { symmetry, plasma } = source;
  const angles = { isotropic: [], axial: [9], none: [9, 4] }[symmetry];
  const most = Math.max(MOST_MOMENTA[symmetry], least);
  const gridWith = (momenta: number): Grid =>
    createGrid({
      ...spacing,
      shape: [momenta, ...angles],
      equatorFocus: 2,
      nf: flavoursOf(plasma),
    });
  const exact = energiesOn(source, gridWith(1024));
  // A state that is negative or not finite somewhere is refused later, with its place.
  if (!exact.every((energy) => energy > 0 && energy < Infinity)) return least;
  const errorWith = (momenta: number): number =>
    worstError(energiesOn(source, gridWith(momenta)), exact);

  // One number of nodes may be right by chance.
  for (let count = least; count <= most; count = Math.ceil(GROWTH * count)) {
    if ([0, 1, 2].every((more) => errorWith(count + more) < TOLERANCE)) return count;
  }
  // A sharp edge is never resolved, and is counted best where it falls midway between two nodes.
  const counts = Array.from({ length: 1 + Math.floor(most / 4) }, (_, fewer) => most - fewer);
  const errors = counts.map(errorWith);
  const best = counts[errors.indexOf(Math.min(...errors))] ?? least;
  if (!(Math.max(...errors) < MOST_SCATTER)) assertResolved(source, Math.max(...errors));
  return best;
}

/** Halves the steps in one angle for as long as that changes the energy. */
function refined(source: StateSource, start: Grid, angle: keyof typeof MOST_ANGLES): Grid {
  let [grid, energies] = [start, energiesOn(source, start)];
  while (grid[angle].length > 1) {
    const { cosTheta, phiCount } = grid.nodes;
    const change = angle === 'phi' ? { phiCount: 2 * phiCount } : { cosTheta: halved(cosTheta) };
    const finer = gridFromNodes({ ...grid.nodes, ...change });
    const next = energiesOn(source, finer);
    const error = worstError(energies, next);
    if (!(error > 2 * TOLERANCE)) break;
    if (finer[angle].length > MOST_ANGLES[angle] || finer.size > MOST_NODES) {
      assertResolved(source, error);
      break;
    }
    [grid, energies] = [finer, next];
  }
  return grid;
}

/** The nodes, with one more in the middle of each step. */
export function halved(nodes: readonly number[]): number[] {
  return nodes.flatMap((x, at) => (at ? [(nodes[at - 1] + x) / 2, x] : [x]));
}

/** The usual grid, fitted to the state in whatever the request leaves open. */
export function fitToState(source: StateSource, usual: Grid, request: PlacementRequest): Grid {
  const before = spacingOf(usual);
  const spacing = widened(source, before, request);
  const withMomenta = (count: number): Grid =>
    gridFromNodes({ ...usual.nodes, p: createGrid({ ...spacing, shape: [count] }).nodes.p });
  const [momenta] = usual.shape;
  if (request.grid) return spacing === before ? usual : withMomenta(momenta);
  if (spacing === before && miscountOf(source, usual, source.on(usual)) <= NOTABLE_MISCOUNT) {
    return usual;
  }
  const asDense = Math.ceil((momenta * spanOf(spacing)) / spanOf(before));
  const least = Math.max(momenta, Math.min(asDense, MOST_MOMENTA[source.symmetry]));
  const grid = withMomenta(momentaFor(source, spacing, least));
  return refined(source, refined(source, grid, 'cosTheta'), 'phi');
}
