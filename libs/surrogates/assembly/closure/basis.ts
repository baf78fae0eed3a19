// Each ray's direction in the rest frame, as real harmonics up to l = 4 with a mean square of 1.
import { end, first, isWhole, next } from './buffers';
import { EQUATOR, Y11, Y20, Y21, Y22, Y30, Y31, Y32, Y33 } from './constants';
import { Y40, Y41, Y42, Y43, Y44 } from './constants';
import { gamma, sphere, ux, uy, uz } from './frame';
import { DOPPLER, HARMONIC, HARMONICS, REST_Z, WEIGHT, X, Y, Z } from './layout';
import { add, div, get, mad, mul, put, splat, sub } from './simd';

/** Stores the harmonic that has this place in its band, and adds its square to `sum`. */
// @inline
function putHarmonic(whole: bool, rays: usize, l: i32, place: i32, value: v128, sum: v128): v128 {
  const index = (whole ? l * l : (l * (l + 1)) / 2) + place;
  put(rays, HARMONIC + index, value);
  put(rays, WEIGHT + index, mul(value, get(rays, WEIGHT)));
  return mad(sum, value, value);
}

/** Gives the sum of their squares, and that of the constant. */
// @inline
function putEven(whole: bool, rays: usize, x: v128, y: v128, z2: v128): v128 {
  let sum = putHarmonic(whole, rays, 1, 0, mul(x, splat(Y11)), splat(1));
  sum = putHarmonic(whole, rays, 1, 1, mul(y, splat(Y11)), sum);
  const cos2 = sub(mul(x, x), mul(y, y));
  const sin2 = mul(add(x, x), y);
  sum = putHarmonic(whole, rays, 2, 0, mad(splat(-Y20), z2, splat(3 * Y20)), sum);
  sum = putHarmonic(whole, rays, 2, 1, mul(cos2, splat(Y22)), sum);
  sum = putHarmonic(whole, rays, 2, 2, mul(sin2, splat(Y22)), sum);
  const polar3 = mad(splat(-Y31), z2, splat(5 * Y31));
  sum = putHarmonic(whole, rays, 3, 0, mul(x, polar3), sum);
  sum = putHarmonic(whole, rays, 3, 1, mul(y, polar3), sum);
  sum = putHarmonic(whole, rays, 3, 2, mul(sub(mul(cos2, x), mul(sin2, y)), splat(Y33)), sum);
  sum = putHarmonic(whole, rays, 3, 3, mul(mad(mul(sin2, x), cos2, y), splat(Y33)), sum);
  const axial4 = mad(splat(3 * Y40), z2, mad(splat(-30 * Y40), z2, splat(35 * Y40)));
  sum = putHarmonic(whole, rays, 4, 0, axial4, sum);
  const polar4 = mad(splat(-Y42), z2, splat(7 * Y42));
  sum = putHarmonic(whole, rays, 4, 1, mul(cos2, polar4), sum);
  sum = putHarmonic(whole, rays, 4, 2, mul(sin2, polar4), sum);
  const cos4 = sub(mul(cos2, cos2), mul(sin2, sin2));
  sum = putHarmonic(whole, rays, 4, 3, mul(cos4, splat(Y44)), sum);
  return putHarmonic(whole, rays, 4, 4, mul(mul(cos2, sin2), splat(2 * Y44)), sum);
}

// @inline
function putOdd(rays: usize, x: v128, y: v128, z: v128): void {
  const z2 = mul(z, z);
  const cos2 = mul(sub(mul(x, x), mul(y, y)), z);
  const sin2 = mul(mul(add(x, x), y), z);
  putHarmonic(true, rays, 1, 2, mul(z, splat(Y11)), z);
  const polar2 = mul(z, splat(Y21));
  putHarmonic(true, rays, 2, 3, mul(x, polar2), z);
  putHarmonic(true, rays, 2, 4, mul(y, polar2), z);
  putHarmonic(true, rays, 3, 4, mul(z, mad(splat(-3 * Y30), z2, splat(5 * Y30))), z);
  putHarmonic(true, rays, 3, 5, mul(cos2, splat(Y32)), z);
  putHarmonic(true, rays, 3, 6, mul(sin2, splat(Y32)), z);
  const polar4 = mul(z, mad(splat(-3 * Y41), z2, splat(7 * Y41)));
  putHarmonic(true, rays, 4, 5, mul(x, polar4), z);
  putHarmonic(true, rays, 4, 6, mul(y, polar4), z);
  putHarmonic(true, rays, 4, 7, mul(sub(mul(cos2, x), mul(sin2, y)), splat(Y43)), z);
  putHarmonic(true, rays, 4, 8, mul(mad(mul(sin2, x), cos2, y), splat(Y43)), z);
}

/**
 * What the projection gives to a ray from itself and from its mirror image in the laboratory, over
 * the ray's weight. The image counts, since half a sphere cannot tell the two apart, and an even
 * cell must get the same on the whole one. Two rays share Σ (2l + 1) P_l of the cosine between them.
 */
// @inline
function withImage(z: v128, doppler: v128): v128 {
  const ratio = div(doppler, mad(doppler, z, splat(2 * uz)));
  const cos = sub(splat(1), div(mul(mul(add(z, z), z), ratio), mul(doppler, doppler)));
  let shared = mad(splat(35.0 / 2), cos, splat(315.0 / 8));
  shared = mad(splat(-15.0 / 2), cos, mad(splat(-105.0 / 4), cos, shared));
  shared = mul(mad(splat(15.0 / 8), cos, shared), mul(ratio, ratio));
  return add(splat(HARMONICS), v128.and(shared, f32x4.gt(f32x4.abs(z), splat(EQUATOR))));
}

// @inline
function placeOn(whole: bool): f64 {
  let leverage = splat(0);
  const lag = splat(1 / (gamma + 1));
  const normal = splat(1 / sphere);
  let rays = first;
  do {
    const doppler = get(rays, DOPPLER);
    const inverse = div(splat(1), doppler);
    const shift = mul(add(doppler, splat(1)), lag);
    const x = mul(sub(get(rays, X), mul(shift, splat(ux))), inverse);
    const y = mul(sub(get(rays, Y), mul(shift, splat(uy))), inverse);
    const z = mul(sub(get(rays, Z), mul(shift, splat(uz))), inverse);
    const weight = mul(get(rays, WEIGHT), normal);
    put(rays, WEIGHT, weight);
    put(rays, HARMONIC, splat(1));
    put(rays, REST_Z, z);
    let own = putEven(whole, rays, x, y, mul(z, z));
    if (whole) {
      putOdd(rays, x, y, z);
      own = withImage(get(rays, Z), doppler);
    }
    leverage = f32x4.pmax(leverage, mul(weight, own));
  } while ((rays = next(rays)) < end);
  return max(
    max(f32x4.extract_lane(leverage, 0), f32x4.extract_lane(leverage, 1)),
    max(f32x4.extract_lane(leverage, 2), f32x4.extract_lane(leverage, 3)),
  );
}

/** Gives the largest weight that a ray has in its own projection. It is at most 1 on enough rays. */
export function placeHarmonics(): f64 {
  return isWhole ? placeOn(true) : placeOn(false);
}
