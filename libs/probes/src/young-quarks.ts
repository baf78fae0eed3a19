// A closure's moments have small absolute errors. Where it has made only a few quarks, those can
// give a ray any spectrum, and one that is too hard outshines all others. But quarks that gluons
// have made are softer than those gluons. The solver's rays stay below the bounds here, which lie
// about 12% above their mean in expanding plasmas with λ from 3 to 20.
import { GLUONS, QUARKS } from './cells/cell.js';
import type { Source } from './source.js';

/** Over the gluons' M₄/M₃ on the ray: with no quarks, and what is added by the root of their M₃ over the gluons'. */
const MOST = { mean: [0.55, 0.43], hard: [0.82, 0.42] };

/** A start with a smaller share of quarks counts as one without. */
const FEW_QUARKS = 0.02;

/** The same plasma with those bounds on its moments, if the quarks' `firstShare` of the energy was about 0. */
export function withYoungQuarks(source: Source, firstShare: number): Source {
  const { content, rays } = source;
  if (content.kind !== 'moments' || firstShare >= FEW_QUARKS) return source;
  const { count } = rays;
  const { perMoment } = content;
  const [gluons, quarks] = [GLUONS, QUARKS].map((species) => 3 * species * count);
  const [[, g3, g4], [q2, q3, q4]] = [GLUONS, QUARKS].map((at) => perMoment.slice(3 * at));
  const bounded = new Float32Array(perMoment.length * count);
  function read(place: number, slice: number): Float32Array | undefined {
    const values = source.read(place, slice);
    if (!values) return undefined;
    bounded.set(values);
    for (let ray = 0, at = quarks; ray < count; ray++, at++) {
      const parents = bounded[gluons + count + ray] / g3;
      const [m2, m3] = [bounded[at] / q2, bounded[at + count] / q3];
      if (!(m3 > 0 && m3 < parents)) continue;
      const scale = bounded[gluons + 2 * count + ray] / g4 / parents;
      const root = Math.sqrt(m3 / parents);
      const mean = scale * (MOST.mean[0] + MOST.mean[1] * root);
      // Number and energy are trusted alike, so their product is kept.
      const energy = Math.min(m3, Math.sqrt(m2 * m3 * mean));
      if (energy < m3) {
        bounded[at] = (q2 * energy) / mean;
        bounded[at + count] = q3 * energy;
      }
      const hardest = q4 * energy * scale * (MOST.hard[0] + MOST.hard[1] * root);
      if (bounded[at + 2 * count] > hardest) bounded[at + 2 * count] = hardest;
    }
    return bounded;
  }
  return { ...source, read };
}
