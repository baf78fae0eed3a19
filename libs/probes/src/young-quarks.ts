// A closure's moments have small absolute errors. Where it has made only a few quarks, their whole
// energy is about right, but their directions and spectra can be far off. The solver shows that such
// quarks follow from the gluons that made them, and so they do here. The rules are fits to uniform
// expanding plasmas with λ from 3 to 20, which they meet to 8% in a ray's energy and 5% in its ratios.
// An abundance is the quarks' M₃ over the gluons'.
import { GLUONS, QUARKS } from './cells/cell.js';
import type { Source } from './source.js';

/** Their M₃/M₂ and M₄/M₃, over the gluons' M₄/M₃: with no quarks, and the slope in the root of the ray's abundance. */
const MEAN = { first: 0.476, slope: 0.45 };
const HARD = { first: 0.713, slope: 0.52 };
/** No ray has more than this many times the abundance of its cell. */
const MOST_EXCESS = 3;
/** Between these abundances of a cell, the closure's own moments take over. */
const [FEW, MANY] = [0.15, 0.45];

/** A start with a smaller share of quarks counts as one without. */
const FEW_QUARKS = 0.02;

/** The same plasma with such quarks, if their `firstShare` of the energy was about 0. */
export function withYoungQuarks(source: Source, firstShare: number): Source {
  const { content, rays } = source;
  if (content.kind !== 'moments' || firstShare >= FEW_QUARKS) return source;
  const { count, share } = rays;
  const { perMoment } = content;
  const [gluons, quarks] = [GLUONS, QUARKS].map((species) => 3 * species * count);
  const [[, g3, g4], [q2, q3, q4]] = [GLUONS, QUARKS].map((at) => perMoment.slice(3 * at));
  const mixed = new Float32Array(perMoment.length * count);
  const [scales, thinness] = [0, 1].map(() => new Float64Array(count));

  function meanOf(values: ArrayLike<number>, first: number): number {
    let sum = 0;
    for (let ray = 0; ray < count; ray++) sum += share[ray] * values[first + ray];
    return sum;
  }

  /** Sets each ray's M₄/M₃ of the gluons, and one over the root of their height, which its abundance goes as. */
  function describeGluons(): number {
    let sum = 0;
    for (let ray = 0, at = gluons + count; ray < count; ray++, at++) {
      const m3 = mixed[at] / g3;
      scales[ray] = m3 > 0 ? mixed[at + count] / g4 / m3 : 0;
      thinness[ray] = m3 > 0 ? (scales[ray] * scales[ray]) / Math.sqrt(m3) : 0;
      sum += share[ray] * m3 * thinness[ray];
    }
    return sum;
  }

  function read(place: number, slice: number): ArrayLike<number> | undefined {
    const values = source.read(place, slice);
    if (!values) return undefined;
    const parents = meanOf(values, gluons + count) / g3;
    const abundance = meanOf(values, quarks + count) / q3 / parents;
    if (!(abundance < MANY)) return values;
    mixed.set(values);
    const meanThinness = describeGluons() / parents;
    const kept = Math.max((abundance - FEW) / (MANY - FEW), 0);
    for (let ray = 0, at = quarks; ray < count; ray++, at++) {
      for (let power = 0; power < 3; power++) mixed[at + power * count] *= kept;
      if (!(scales[ray] > 0)) continue;
      const own = abundance * Math.min(thinness[ray] / meanThinness, MOST_EXCESS);
      const energy = ((1 - kept) * own * mixed[gluons + count + ray]) / g3;
      const root = Math.sqrt(own);
      mixed[at] += (q2 * energy) / (scales[ray] * (MEAN.first + MEAN.slope * root));
      mixed[at + count] += q3 * energy;
      mixed[at + 2 * count] += q4 * energy * scales[ray] * (HARD.first + HARD.slope * root);
    }
    return mixed;
  }
  return { ...source, read };
}
