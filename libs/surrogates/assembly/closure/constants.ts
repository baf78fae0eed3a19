// The numbers that define the closure's rates, for the SIMD core and for the plain form in
// src/families/closure/cell/graph.ts. A trained closure is valid only with these values.

/** The squared distance from equilibrium at which the network has half its say. */
export const ONSET = 0.02;
/** The network's correction is in proportion to a ray's energy plus this, in thermal units. */
export const BACKGROUND = 0.3;
/** The entropy must grow at this share of the linear rates' pace. The solver's share is 0.4 or more. */
export const LEAST_PACE = 0.15;

/** No real state has a harmonic that comes near this. */
export const LARGEST_AMPLITUDE = 8;
/** Added to the diagonal of the spread of directions, so that a single beam's has an inverse too. */
export const LEAST_SPREAD = 1e-4;
/** A ray with much less energy than this has no shape to speak of. */
export const FAINT = 0.02;
/** (1 + `FAINT`)^¼. */
export const THERMAL_ROOT = 1.0049629;

/** The factors that bring the network's inputs to order one. */
export const SIZE = 4;
export const HARDNESS = 3;
export const WIDTH = 6;
export const PLACE = 3;
/** The largest values of the inputs for the distance from equilibrium, and for the narrowness. */
export const FARTHEST = 3;
export const NARROWEST = 6;
export const OCCUPANCY = 3;
export const FULLNESS = 1;
export const HEIGHT = 2;
/** Added to a mean over the rays before its logarithm is taken, so that a start may lack a species. */
export const LEAST_MEAN = 0.05;
/** The largest ratio of a ray's G for one power to that for the next, in those means. */
export const SOFTEST = 4;
/** The bounds on the logarithm of the cell network's factor on all rates. */
export const LEAST_LOG_PACE = -5;
export const MOST_LOG_PACE = 1.5;

/** A ray with a smaller |z| lies on the equator. It is its own mirror image. */
export const EQUATOR = 1e-6;

/** The factors that give the real harmonics Y_lm a mean square of 1. */
export const Y11 = 1.7320508;
export const Y20 = 1.118034;
export const Y21 = 3.8729833;
export const Y22 = 1.9364917;
export const Y30 = 1.3228757;
export const Y31 = 1.6201852;
export const Y32 = 5.1234754;
export const Y33 = 2.09165;
export const Y40 = 0.375;
export const Y41 = 2.3717082;
export const Y42 = 1.677051;
export const Y43 = 6.2749502;
export const Y44 = 2.2185299;
