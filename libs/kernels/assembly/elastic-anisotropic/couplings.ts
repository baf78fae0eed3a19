// The processes, as src/elastic-anisotropic/couplings.ts arranges and explains them.

/** Legs that keep their species exchange a gluon, and those that change it exchange a quark. */
export const GLUON_EXCHANGE: i32 = 0;
export const QUARK_EXCHANGE: i32 = 1;

/** A leg's kind is 2 × exchange + the species of its lower end, with gluons as 0. */
export const KINDS: i32 = 4;

/** A pair of legs is 3 × exchange + the species of both lower ends. */
export const PAIRS: i32 = 6;

const SCORE_WEIGHTS: i32 = 4 * KINDS + 16 * PAIRS;
const BYTES: i32 = SCORE_WEIGHTS + 8;

/** For each kind, its charge. The terms of each pair follow, and each species' weight in a score. */
export const CHARGES = memory.data(BYTES, 16);

export const CONSTANT: i32 = 0;
export const SCREENED: i32 = 1;
export const LINEAR: i32 = 2;
export const QUADRATIC: i32 = 3;

export function setCouplings(couplings: usize): void {
  memory.copy(CHARGES, couplings, BYTES);
}

// @inline
export function termOf(pair: i32, term: i32): f32 {
  return load<f32>(CHARGES + 4 * KINDS + 16 * pair + 4 * term);
}

export function scoreWeight(species: i32): f64 {
  return load<f32>(CHARGES + SCORE_WEIGHTS + 4 * species);
}
