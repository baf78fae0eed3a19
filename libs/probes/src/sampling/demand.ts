// Which places a band's samples fall on.
import type { Sketch } from './survey.js';

/** The part of the samples that goes by the root of the rate, so that none has a huge weight. */
const CAUTION = 0.15;

/** How one probe of one size is spread over a sketch's places. */
interface Demand {
  /** The sum of the places' rates, up to a factor. */
  readonly total: number;
  /** The mean of the size over the places' scales. */
  readonly hardness: number;
  /** Each place's share of the samples. */
  readonly shares: Float64Array;
}

export function demandOf(probe: 'photons' | 'dileptons', sketch: Sketch, size: number): Demand {
  const { weight, occupancy, scale, mass2 } = sketch;
  const roots = new Float64Array(scale.length);
  let total = 0;
  let allRoots = 0;
  let hardness = 0;
  for (let at = 0; at < roots.length; at++) {
    if (!(occupancy[at] > 0)) continue;
    const x = size / scale[at];
    // The rate falls as (1 + x/32)⁻³², not as e⁻ˣ, since a spectrum may be harder than its moments show.
    let tail = 1 + x / 32;
    for (let squarings = 0; squarings < 4; squarings++) tail *= tail;
    const partners = probe === 'photons' ? mass2[at] : occupancy[at] * scale[at] * scale[at];
    const root = (roots[at] = Math.sqrt(weight[at] * occupancy[at] * partners) / tail);
    allRoots += root;
    total += root * root;
    hardness += root * root * x;
  }
  const shares = roots;
  for (let at = 0; at < roots.length; at++) {
    shares[at] = roots[at] * (((1 - CAUTION) * roots[at]) / total + CAUTION / allRoots);
  }
  return { total, hardness: hardness / total, shares };
}
