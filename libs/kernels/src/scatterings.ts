// The elastic processes of QCD at leading order, which every elastic kernel reads:
//   Σ ν d⟨φ⟩/dt = (1/8) Σ_processes ∫ dΓ |M|² (loss − gain)(φ_p′ + φ_k′ − φ_p − φ_k).
// Each |M|² is summed over spins, colours, flavours, antiquarks and orders of the legs, with every
// pole folded onto t = (P − P′)². A folded element may be negative at a point.
import { flavoursOf, GLUON, QUARK, type Plasma } from '@ektlab/grids';

/** The coefficients of the terms of |M|²/g⁴, where g² = λ/3. */
export interface MatrixElement {
  /** Of 𝒯, the screened (s − u)²/t². */
  readonly gluonExchange: number;
  /** Of s𝒬 and of u𝒬, where 𝒬 is the screened 1/t. */
  readonly quarkExchange: readonly [s: number, u: number];
  /** Of 1, w and w², where w = −t/s = 1 + u/s lies between 0 and 1. */
  readonly contact: readonly [number, number, number];
}

/** p k → p′ k′. */
export interface Scattering extends MatrixElement {
  /** The species of each leg, by its place in the plasma. */
  readonly legs: readonly [p: number, k: number, pPrime: number, kPrime: number];
}

/** The processes among the species of a plasma. Gluons alone have one. */
export function scatteringsOf(plasma: Plasma): Scattering[] {
  const nf = flavoursOf(plasma);
  const [g, q] = [GLUON, QUARK].map(({ name }) =>
    plasma.species.findIndex((species) => species.name === name),
  );
  const none: MatrixElement = { gluonExchange: 0, quarkExchange: [0, 0], contact: [0, 0, 0] };
  const pair = 64 * nf * nf;
  const compton = 8 * nf * (128 / 3);
  const all: Scattering[] = [
    // 288 [9 + 2𝒯 + (t − u)²/s²]
    { ...none, legs: [g, g, g, g], gluonExchange: 576, contact: [2880, -1152, 1152] },
    // 64 N_f [N_f (1 + 𝒯 + (t² + u²)/s²) − 1]
    {
      ...none,
      legs: [q, q, q, q],
      gluonExchange: pair,
      contact: [2 * pair - 64 * nf, -2 * pair, 2 * pair],
    },
    // 8 N_f [48 (1 + 𝒯) − (128/3) u/s]
    {
      ...none,
      legs: [q, g, q, g],
      gluonExchange: 384 * nf,
      contact: [384 * nf + compton, -compton, 0],
    },
    // −8 N_f (128/3) s𝒬
    { ...none, legs: [q, g, g, q], quarkExchange: [-compton, 0] },
    // 8 N_f [(128/3) u𝒬 − 96 u²/s²]
    {
      ...none,
      legs: [q, q, g, g],
      quarkExchange: [0, compton],
      contact: [-768 * nf, 1536 * nf, -768 * nf],
    },
  ];
  return all.filter(({ legs }) => legs.every((species) => species >= 0));
}
