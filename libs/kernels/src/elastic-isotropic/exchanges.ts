// The processes, sorted by what they exchange. A gluon leaves both particles their species, and a
// quark changes the species of both. So the kinds of transition fall into two sets that never meet.
import type { Plasma } from '@ektlab/grids';
import type { Screening } from '../collision-kernel.js';
import { scatteringsOf, type MatrixElement, type Scattering } from '../scatterings.js';
import type { Transfer } from './transitions.js';
import {
  gluonExchangeCoefficients,
  quarkExchangeCoefficients,
  type ContactFit,
} from './weights.js';

/** The species at a and at a + ω, by their places in the plasma. */
type Kind = readonly [lower: number, upper: number];

/** W between two kinds. */
interface Coupling {
  /** What multiplies the exchange's two coefficients. */
  readonly factors: readonly number[];
  readonly contact: MatrixElement['contact'];
}

interface Exchanged {
  readonly changesSpecies: boolean;
  /** What screens it. */
  readonly mass: 'debyeMass2' | 'quarkMass2';
  /** The n of the series' leading term yⁿ. */
  readonly power: number;
  readonly fit: ContactFit;
  coefficients(transfer: Transfer, mass2: number, screening: Screening): Float64Array;
  factorsOf(element: MatrixElement): number[];
}

export interface Exchange extends Exchanged {
  /** One or two. */
  readonly kinds: readonly Kind[];
  /** W is symmetric, so the kinds i and j have the coupling i + j. */
  readonly couplings: readonly Coupling[];
}

const EXCHANGED: readonly Exchanged[] = [
  {
    changesSpecies: false,
    mass: 'debyeMass2',
    power: 2,
    fit: { exponent: 1, ratios: [0, 0.25, 0.75, 1] },
    coefficients: gluonExchangeCoefficients,
    factorsOf: ({ gluonExchange }) => [gluonExchange / 2, gluonExchange / 2],
  },
  {
    changesSpecies: true,
    mass: 'quarkMass2',
    power: 1,
    // In q q → g g the contact term nearly cancels the exchange, unless x ≪ y. For x > y/10,
    // this fit of u²/s² errs by 0.003, where the gluons' would err by 0.02.
    fit: { exponent: 0.82, ratios: [0.2, 0.4, 0.8, 1] },
    coefficients: quarkExchangeCoefficients,
    factorsOf: ({ quarkExchange: [s, u] }) => [u - s, -u - s],
  },
];

/** The kind that goes up and the kind that comes down, for ω > 0 and then for ω < 0. */
function halvesOf({ legs: [p, k, pPrime, kPrime] }: Scattering): [up: Kind, down: Kind][] {
  return [
    [
      [p, pPrime],
      [kPrime, k],
    ],
    [
      [k, kPrime],
      [pPrime, p],
    ],
  ];
}

function exchangeOf(exchanged: Exchanged, scatterings: readonly Scattering[]): Exchange {
  // Within one exchange, the lower species tells a kind from the other.
  const byLower = new Map(
    scatterings
      .flatMap(halvesOf)
      .flat()
      .map((kind) => [kind[0], kind]),
  );
  const lowers = [...byLower.keys()];
  const couplings = Array.from({ length: 2 * lowers.length - 1 }, () => ({
    factors: [0, 0],
    contact: [0, 0, 0] as [number, number, number],
  }));
  for (const scattering of scatterings) {
    for (const [[up], [down]] of halvesOf(scattering)) {
      const { factors, contact } = couplings[lowers.indexOf(up) + lowers.indexOf(down)];
      // Each half adds to W_XY and to W_YX.
      const times = up === down ? 2 : 1;
      exchanged.factorsOf(scattering).forEach((factor, at) => (factors[at] += times * factor));
      scattering.contact.forEach((term, at) => (contact[at] += times * term));
    }
  }
  return { ...exchanged, kinds: [...byLower.values()], couplings };
}

/** Gluons alone have one exchange, with one kind. */
export function exchangesOf(plasma: Plasma): Exchange[] {
  const scatterings = scatteringsOf(plasma);
  return EXCHANGED.flatMap((exchanged) => {
    const own = scatterings.filter(
      ({ legs }) => (legs[0] !== legs[2]) === exchanged.changesSpecies,
    );
    return own.length > 0 ? exchangeOf(exchanged, own) : [];
  });
}
