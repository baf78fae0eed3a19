// The shapes of the closure's data. The SIMD core and its host both import this file, so it holds
// only what is both AssemblyScript and TypeScript. buffers.ts has the memory of these shapes.

/** A channel is a species and a power n in ∫ pⁿ f dp. A species has these, for n = 2, 3 and 4. */
export const NUMBER = 0;
export const ENERGY = 1;
export const P2 = 2;
export const CHANNELS = 3;
export const MOST_SPECIES = 2;
const MOST_CHANNELS = CHANNELS * MOST_SPECIES;

const LAST_DEGREE = 4;
/** Each degree l up to that has a band of harmonics. */
export const BANDS = LAST_DEGREE + 1;
/** The index that stands for all higher degrees. */
export const FINE = LAST_DEGREE + 1;
/** On the whole sphere. They are in the order of l, and those that are even in z lead each band. */
export const HARMONICS = BANDS * BANDS;

export enum Activation {
  none,
  relu,
  ramp,
  silu,
  tanh,
  gelu,
  elu,
}

/** Rays are kept in blocks of this many. A row of a block is one quantity of its rays, in float32. */
export const LANES = 8;

/** The rows of a block begin with the direction, and the share of the sphere. */
export const X = 0;
export const Y = 1;
export const Z = 2;
export const SHARE = 3;
/** D = γ(1 − v·n), and the direction's z in the rest frame. */
export const DOPPLER = 4;
export const REST_Z = 5;
/** The terms of a sum that is about to be taken. */
export const TERM = 6;
/** The whole plasma's G for the energy. G is a moment over its thermal value, at rest and at T = 1. */
export const MIXED = 7;
/** For each species, the part of a hard ray's G for p² that the rates do not see. */
export const SURPLUS = 8;
/** From here on, a row for each channel: the moments as given, and G at the start of a step. */
export const MOMENT = SURPLUS + MOST_SPECIES;
export const START = MOMENT + MOST_CHANNELS;
/** dG/dt, and what the second stage of a step needs of the first. */
export const RATE = START + MOST_CHANNELS;
export const CARRIED = RATE + MOST_CHANNELS;
/** The change of G in a step, as the rates ask for it and as it is made. */
export const PROPOSED = CARRIED + MOST_CHANNELS;
export const CHANGE = PROPOSED + MOST_CHANNELS;
/** For each mode of the fine harmonics, the change that a unit rate makes in a step. */
export const REACH = CHANGE + MOST_CHANNELS;
/** A row for each harmonic. The rows just before them hold G − 1 as the rates see it, for each channel. */
export const HARMONIC = REACH + 2 * MOST_CHANNELS;
/** Those with l = 1 are √3 times the direction in the rest frame. Only the whole sphere has the last. */
export const DIPOLE_X = HARMONIC + 1;
export const DIPOLE_Y = HARMONIC + 2;
export const DIPOLE_Z = HARMONIC + 3;
/** The ray's share of the rest frame's sphere, and then that times each further harmonic. */
export const WEIGHT = HARMONIC + HARMONICS;
/** Two areas of scratch follow, each as wide as the widest layer. */
export const SCRATCH = WEIGHT + HARMONICS;
/** The rates use this many rows of an area. */
export const LEAST_SCRATCH = 3 * MOST_CHANNELS;

/** A table has rows of this many float32, which is room for every channel. */
export const COLUMNS = 8;

/** What the host writes once, in tables of `COLUMNS` rows each. A matrix is [from][to]. */
export enum Given {
  /** Its rows are the `Scalar`s, and then each `ByChannel`. */
  numbers,
  /** To the whole plasma's energy, hardness and width. */
  shapes,
  /** To second order the missing entropy is ⟨δᵀ S δ⟩/2, with δ = G − 1. This is S. */
  entropy,
  /** −A for the fine harmonics, and the way to and from its modes, in which S is 1. */
  fine,
  toModes,
  fromModes,
  /** A table for each band: A_fine − A_l, and the modes of A_l, as columns and as rows. */
  spared = 6,
  modeColumns = 11,
  modeRows = 16,
  /** Its row l has the rates of those modes, and its row `FINE` those of the fine ones. */
  modeRates = 21,
  count = 22,
}

export enum Scalar {
  /** ln(λ/10). */
  coupling,
  hardestSeen,
  veil,
  /** The rate at which shear decays. */
  shearRate,
}

export enum ByChannel {
  /** The factor that takes a cell's values to T³, T⁴ and T⁵ in equilibrium at rest. */
  unit = 1,
  /** The share of the whole plasma's moment of that power, in equilibrium. */
  share,
  /** In a species' `P2`: how fast its surplus decays, and the least G₂G₄/G₃² that a step leaves. */
  surplusRate,
  leastWidth,
  /** In a species' `NUMBER`: the most G₂/G₃^¾ that Pauli's principle allows, and 0 for bosons. */
  fullest,
}

/** What the host may read of the examined cell, as doubles. */
export enum Measure {
  temperature,
  gamma,
  /** The mean of (`MIXED` − 1)². */
  energyDistance2,
  trust,
  count,
}
