// What the four lanes of a vector are, so that one code scatters a batch on either kind of grid.
// T is the type of what a vector's legs have in an array over legs. On a 3D grid a vector is one
// leg at four azimuths, and T is f32. On an axial grid it is four legs, and T is v128.
import { LEGS } from './memory';

/** The bytes of an array with a vector for each leg. An axial grid fills its first quarter. */
export const VECTORS: i32 = 16 * LEGS;

/** Where in an array of vectors the legs lie that are at byte `at` of an array over legs. */
// @inline
export function vectorAt<T>(at: usize): usize {
  return sizeof<T>() == 4 ? 4 * at : at;
}

/** For each lane, its leg's entry in an array over legs. */
// @inline
export function ofLegs<T>(address: usize): v128 {
  return sizeof<T>() == 4 ? v128.load32_splat(address) : v128.load(address);
}

/** Completes a sum over legs that was taken lane by lane. */
// @inline
export function overLegs<T>(lanes: v128): v128 {
  if (sizeof<T>() == 4) return lanes;
  const pairs = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.add(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}

/** The lanes of one leg. */
// @inline
export function loadLeg<T>(address: usize): v128 {
  return sizeof<T>() == 4 ? v128.load(address) : v128.load32_zero(address);
}

// @inline
export function storeLeg<T>(address: usize, lanes: v128): void {
  if (sizeof<T>() == 4) v128.store(address, lanes);
  else v128.store32_lane(address, lanes, 0);
}
