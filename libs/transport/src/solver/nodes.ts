// The solver's channels are nodes in p_T, even in its logarithm, for each species. A channel holds
// the energy at its node, energyPerMoment p⁴ f Δln p, so that their sum is the trapezoid rule for a ray's energy.
import type { Species } from '@ektlab/grids';
import type { RunOutline } from '../collisions/collisions.js';
import { thermalQuarkShare } from '../fields/shares.js';
import { ratio } from '../fields/statistics.js';
import { energyPerMoment } from '../fields/units.js';
import { lengthAt, rayCount } from '../rays/rays.js';
import { squeezedMean } from '../starts/spectrum.js';

/** In units of the first hottest T. The top has room for a ray's blueshift in a fast cell. */
const HARDEST = 36;
/** In units of that T after an ideal expansion. The bottom has room for the cooler cells. */
const SOFTEST = 0.04;
/** A thermal spectrum ends at about this many times its temperature. */
const THERMAL_REACH = 15;

export interface Nodes {
  /** The momentum in GeV of each node, as [node][ray]. All species have the same. */
  readonly p: Float64Array;
  /** Their spacing in ln p. */
  readonly logStep: number;
}

/** In units of the first hottest T. The more a start is squeezed, the harder its quarks are. */
function hardestOf({ plasma, start: { squeeze, mostQuarkShare = 0 } }: RunOutline): number {
  const excess = ratio(mostQuarkShare, thermalQuarkShare(plasma)) / squeezedMean(squeeze);
  return Math.max(HARDEST, THERMAL_REACH * excess ** 0.25);
}

export function nodeMomenta(run: RunOutline, nodes: number, time: number): Nodes {
  const { fan, from, since = from, to, hottest } = run;
  const [first, now, last] = [since, time, to].map((at) => lengthAt(fan.geometry, at));
  const softest = SOFTEST * Math.cbrt(first / last);
  const logStep = Math.log(hardestOf(run) / softest) / (nodes - 1);
  const rays = rayCount(fan);
  // Every ring has the same nodes in p at the last time, and harder ones before.
  const blueshifts = fan.w.map((w) => Math.hypot(1, w / now) / Math.hypot(1, w / last));
  const p = new Float64Array(nodes * rays).map((_, at) => {
    const ring = Math.floor((at % rays) / fan.azimuths);
    return hottest * softest * blueshifts[ring] * Math.exp(logStep * Math.floor(at / rays));
  });
  return { p, logStep };
}

/** What each of a species' channels holds at f = 1, as [node][ray]. */
export function energyPerOccupancy(species: Species, { p, logStep }: Nodes): Float64Array {
  return p.map((each) => energyPerMoment(species) * logStep * each ** 4);
}

/** energyPerMoment ∫ pⁿ f dp on each ray, of one species whose nodes have the momenta `p`. */
export function rayMoments(
  values: Float32Array,
  p: Float64Array,
  rays: number,
  n: number,
): Float64Array {
  const moments = new Float64Array(rays);
  for (let at = 0; at < values.length; at++) moments[at % rays] += values[at] * p[at] ** (n - 3);
  return moments;
}
