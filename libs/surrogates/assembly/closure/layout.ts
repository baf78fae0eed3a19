// The shapes of the closure's data. The SIMD core and its host both import this file, so it holds
// only what is both AssemblyScript and TypeScript. buffers.ts has the memory of these shapes.

/** A channel is a species and a power n in ∫ pⁿ f dp. A species has these, for n = 2, 3 and 4. */
export const NUMBER = 0;
export const ENERGY = 1;
export const P2 = 2;
export const CHANNELS = 3;

const LAST_DEGREE = 4;
/** Each degree l up to the last has a band. */
export const BANDS = LAST_DEGREE + 1;
/** The index that stands for all higher degrees. */
export const FINE = LAST_DEGREE + 1;
/** l of each harmonic: the constant, the others that are even in z, and then the odd ones. */
export const DEGREE_OF = [
  0, 1, 1, 2, 2, 2, 3, 3, 3, 3, 4, 4, 4, 4, 4, 1, 2, 2, 3, 3, 3, 4, 4, 4, 4,
];
/** How many follow the constant, and how many of those are even. */
export const HARMONICS = 24;
export const EVEN_HARMONICS = 14;

/** The network's inputs are those that the rays of a cell share, and then a ray's own. */
export const CELL_INPUTS = 7;
export const RAY_INPUTS = 7;
/** Its outputs are rates that stay on the ray, and rates that the ray sends to each band. */
export const OUTPUTS = CHANNELS * (1 + BANDS);

export enum Activation {
  none,
  relu,
  silu,
  tanh,
  gelu,
  elu,
  ramp,
}

/** Rays are kept in blocks of this many. A row of a block is one quantity of its rays, in float32. */
export const LANES = 8;

/** The rows of a block begin with the direction, and the share of the sphere. */
export const X = 0;
export const Y = 1;
export const Z = 2;
export const SHARE = 3;
/** D = γ(1 − v·n), and the ray's share of the rest frame's sphere. */
export const DOPPLER = 4;
export const WEIGHT = 5;
/** z² in the rest frame. */
export const POLAR = 6;
/** The part of a hard ray's G for p² that `EXCESS` leaves out. */
export const SURPLUS = 7;
/** The terms of a sum that is about to be taken. */
export const TERM = 8;
/** From here on, a row for each channel: the moments as given, and a copy from before the step. */
export const MOMENT = 9;
export const EARLIER = MOMENT + CHANNELS;
/** With G the moments over their thermal values, at rest and at T = 1: dG/dt, and G − 1. */
export const RATE = EARLIER + CHANNELS;
export const EXCESS = RATE + CHANNELS;
/** A row for each harmonic. They follow `EXCESS`, as the linear rates take both as their inputs. */
export const HARMONIC = EXCESS + CHANNELS;
/** Those with l = 1 begin the even and the odd ones. They are √3 times the direction in the rest frame. */
export const DIPOLE_X = EXCESS + CHANNELS;
export const DIPOLE_Y = DIPOLE_X + 1;
export const DIPOLE_Z = DIPOLE_X + EVEN_HARMONICS;
export const ROWS = HARMONIC + HARMONICS;
