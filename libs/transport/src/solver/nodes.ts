// The solver's channels are nodes in p_T, even in its logarithm. A channel holds the energy at its
// node, energyPerMoment p⁴ f Δln p, so that their sum is the trapezoid rule for a ray's energy.
import type { RunOutline } from '../collisions/collisions.js';
import { lengthAt, rayCount } from '../rays/rays.js';

/** In units of the first hottest T. The top has room for a ray's blueshift in a fast cell. */
const HARDEST = 36;
/** In units of that T after an ideal expansion. The bottom has room for the cooler cells. */
const SOFTEST = 0.04;

/** The momentum in GeV of each node at this time, as [node][ray], and their spacing in ln p. */
export function nodeMomenta(
  { fan, from, to, hottest }: RunOutline,
  nodes: number,
  time: number,
): { p: Float64Array; logStep: number } {
  const [first, now, last] = [from, time, to].map((at) => lengthAt(fan.geometry, at));
  const softest = SOFTEST * Math.cbrt(first / last);
  const logStep = Math.log(HARDEST / softest) / (nodes - 1);
  const rays = rayCount(fan);
  // Every ring has the same nodes in p at the last time, and harder ones before.
  const blueshifts = fan.w.map((w) => Math.hypot(1, w / now) / Math.hypot(1, w / last));
  const p = new Float64Array(nodes * rays).map((_, at) => {
    const ring = Math.floor((at % rays) / fan.azimuths);
    return hottest * softest * blueshifts[ring] * Math.exp(logStep * Math.floor(at / rays));
  });
  return { p, logStep };
}

/** energyPerMoment ∫ pⁿ f dp on each ray of a solver's cell, whose nodes have the momenta `p`. */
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
