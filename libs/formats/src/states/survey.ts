import { subdivided, type Distribution, type Grid } from '@ektlab/grids';
import { cumsum } from 'd3-array';

type Symmetry = Grid['symmetry'];

/** What a distribution looks like, found with no grid and no knowledge of its scale. */
export interface Survey {
  /** The highest symmetry that its values have. */
  readonly symmetry: Symmetry;
  /** ⟨p⟩ of |f|, where f is finite. Infinite if it does not converge. */
  readonly energy: number;
  /** The share of that energy at momenta below `p`. */
  shareBelow(p: number): number;
  /** The inverse of `shareBelow`. */
  momentumAt(share: number): number;
}

/** The directions at one cos θ, each with its share of the sphere. */
type Ring = Readonly<Record<'cosTheta' | 'phi' | 'share', number>>[];

/** Midpoints of equal steps in ln p, with the energy in each step. NaN marks a non-finite f. */
interface Shells {
  readonly edge: (shell: number) => number;
  readonly energies: Float64Array;
  /** The energy below each edge. */
  readonly below: Float64Array;
  /** The energy-weighted change of f with φ, and with cos θ. */
  readonly azimuthal: number;
  readonly polar: number;
}

const WIDEST = 1e20;
const NEGLIGIBLE = 1e-9;
/** No fraction of 2π, so that no harmonic looks constant between it and the uniform azimuths. */
const ODD_AZIMUTH = 1;

/**
 * Midpoints of `polar` steps that crowd towards the equator, where squeezed states live. `polar` is
 * odd. Steps wider than `widest` are cut up, for states that are stretched along the beam.
 */
function directions(symmetry: Symmetry, polar: number, azimuths: number, widest = 2): Ring[] {
  const rings = symmetry === 'isotropic' ? 1 : polar;
  const count = symmetry === 'none' ? azimuths : 1;
  const at = (ring: number): number => Math.sinh(4 * ((2 * ring) / rings - 1)) / Math.sinh(4);
  const edges = Array.from({ length: rings + 1 }, (_, ring) => at(ring));
  const fine = rings > 1 ? subdivided(edges, widest) : edges;
  return fine.slice(1).map((to, ring) =>
    Array.from({ length: count }, (_, k) => ({
      cosTheta: (fine[ring] + to) / 2,
      phi: (2 * Math.PI * k) / count,
      share: (to - fine[ring]) / (2 * count),
    })),
  );
}

function scan(f: Distribution, rings: Ring[], from: number, to: number, count: number): Shells {
  const step = Math.log(to / from) / count;
  const edge = (shell: number): number => from * Math.exp(step * shell);
  const change = (a: number, b: number): number => (Number.isFinite(a - b) ? Math.abs(a - b) : 0);
  let azimuthal = 0;
  let polar = 0;
  const energies = new Float64Array(count).map((_, shell) => {
    const p = edge(shell + 0.5);
    const weight = (p ** 4 * step) / (2 * Math.PI ** 2);
    const shellValue = f(p, rings[0][0].cosTheta, ODD_AZIMUTH);
    let sum = 0;
    let finite = false;
    for (const ring of rings) {
      const ringValue = rings.length > 1 ? f(p, ring[0].cosTheta, ODD_AZIMUTH) : shellValue;
      for (const { cosTheta, phi, share } of ring) {
        const value = ring.length > 1 ? f(p, cosTheta, phi) : ringValue;
        if (!Number.isFinite(value)) continue;
        finite = true;
        sum += share * Math.abs(value);
        azimuthal += weight * share * change(value, ringValue);
        polar += weight * share * change(ringValue, shellValue);
      }
    }
    return finite ? weight * sum : NaN;
  });
  return { edge, energies, below: cumsum([0, ...energies]), azimuthal, polar };
}

/**
 * Finds where the energy lies by a coarse scan over forty decades of p, then integrates there.
 * `symmetry` is one that the distribution is known to have. It is taken as zero outside `range`.
 */
export function surveyDistribution(
  distribution: Distribution,
  symmetry: Symmetry,
  range: { readonly pmin?: number; readonly pmax?: number } = {},
): Survey {
  const { pmin = 1 / WIDEST, pmax = WIDEST } = range;
  const coarse = scan(distribution, directions(symmetry, 5, 4), pmin, pmax, 4000);
  const rough = coarse.below;
  const total = rough[rough.length - 1];

  // Overflow can end the scan early, so its ends are the last shells where f is finite.
  const finite = coarse.energies.filter((energy) => !Number.isNaN(energy));
  const openEnds = [range.pmin ? 0 : finite[0], range.pmax ? 0 : finite[finite.length - 1]];
  const diverges = total === Infinity || openEnds.some((energy) => energy > NEGLIGIBLE * total);
  if (diverges || total === 0) {
    const energy = diverges ? Infinity : 0;
    return { symmetry, energy, shareBelow: () => NaN, momentumAt: () => NaN };
  }

  // The margin covers directions that the coarse scan passed by.
  const reach = (share: number): number => rough.findIndex((energy) => energy >= share * total);
  const margin = symmetry === 'isotropic' ? 1.05 : 2;
  const from = Math.max(pmin, coarse.edge(reach(NEGLIGIBLE) - 1) / margin);
  const to = Math.min(pmax, coarse.edge(reach(1 - NEGLIGIBLE)) * margin);
  const count = { isotropic: 8000, axial: 1000, none: 200 }[symmetry];
  const fine = scan(distribution, directions(symmetry, 41, 16, 0.025), from, to, count);
  const { below } = fine;
  const energy = below[count];

  const varies = (change: number): boolean => change > NEGLIGIBLE * energy;
  const found = varies(fine.azimuthal) ? 'none' : varies(fine.polar) ? 'axial' : 'isotropic';
  if (found !== symmetry) return surveyDistribution(distribution, found, range);
  return {
    symmetry,
    energy,
    shareBelow(p) {
      const position = Math.max(0, (count * Math.log(p / from)) / Math.log(to / from));
      if (position >= count) return 1;
      const shell = Math.floor(position);
      return (below[shell] + (position - shell) * (fine.energies[shell] || 0)) / energy;
    },
    momentumAt: (share) => fine.edge(below.findIndex((sum) => sum >= share * energy)),
  };
}
