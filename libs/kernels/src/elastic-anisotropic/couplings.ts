// The processes as the core takes them: see assembly/elastic-anisotropic/matrix-element.ts.
//
// A leg goes up by ω ≥ 0, and either keeps its species or changes it. So there are four kinds of
// leg, two for each exchange. The residue of an exchange's pole is a product of two charges, one for
// each leg's kind, and so both kinds share the sums over a side.
import { GLUON, type Plasma } from '@ektlab/grids';
import { scatteringsOf, type MatrixElement } from '../scatterings.js';
import { addTo } from '../process.js';

/** The core's unit of |M|²/g⁴, which is 4λ² d_A/g⁴. */
const UNIT = 288;
const PAIRS = 6;

/** The residue of the pole, and then the terms constant, screened, linear and quadratic. */
function termsOf({ gluonExchange, quarkExchange: [s, u], contact }: MatrixElement): Float64Array {
  // The core's variable is y = (t − u)/s = 1 − 2w.
  const [one, w, w2] = contact;
  const constant = one + w / 2 + w2 / 4;
  return Float64Array.of(gluonExchange / 2 + u - s, constant, -(s + u), -(w + w2) / 2, w2 / 4);
}

/** Each kind's charge, each pair's terms over its residue, and each species' weight in the noise. */
export function couplingsOf(plasma: Plasma): Float32Array {
  const pairs = Array.from({ length: PAIRS }, () => new Float64Array(5));
  for (const scattering of scatteringsOf(plasma)) {
    const [p, k, pPrime, kPrime] = scattering.legs;
    const exchange = p === pPrime ? 0 : 1;
    // The lower ends are p and k′ in the half with ω > 0, and p′ and k in the other.
    for (const quarks of [p + kPrime, pPrime + k]) {
      // Legs of different kinds meet twice in a batch, once from each side.
      addTo(pairs[3 * exchange + quarks], termsOf(scattering), quarks === 1 ? 1 / 4 : 1 / 2);
    }
  }
  return Float32Array.from([
    ...[0, 2, 3, 5].map((alike) => Math.sqrt(pairs[alike][0] / UNIT)),
    ...pairs.flatMap(([residue, ...terms]) => terms.map((term) => residue && term / residue)),
    // Noise is Σ ν (p³ δ∂f/∂t)², and a deposit is ν δ∂f/∂t.
    ...plasma.species.map(({ degeneracy }) => GLUON.degeneracy / degeneracy),
  ]);
}
