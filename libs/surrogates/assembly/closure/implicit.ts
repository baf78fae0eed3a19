// The change of G that given rates make in a step, while the linear rates damp it. A mode that
// decays by z in the step changes by 1/max(1 + z/2, z) of what its first rate would give. That is
// the trapezoid rule, until a mode is so stiff that it would overshoot.
//
// Each ray has a step of its own, D times as long, and takes it in the modes of the fine harmonics.
// The low harmonics decay more slowly. What they keep is added as for the mean D, which is right to
// second order for any D.
import { channels, end, first, harmonicsBelow, harmonicsIn, next } from './buffers';
import { meanDoppler } from './frame';
import { trust } from './harmonics';
import { BANDS, COLUMNS, DOPPLER, FINE, Given, HARMONIC, HARMONICS, RATE, REACH } from './layout';
import { SCRATCH, WEIGHT } from './layout';
import { multiply, project, ZEROS } from './products';
import { atLeast, div, get, HALF, mad, mul, put, rowAt, splat } from './simd';
import { entry, LINE, Product, tableOf, transform } from './tables';
import { pace } from './terms';

const SQUARE = LINE * COLUMNS;
/** For each band, the matrix from a harmonic of the change to the rate that it keeps up. */
const kept = memory.data(<i32>SQUARE * BANDS, 64);
const work = memory.data(<i32>LINE * (HARMONICS + 2), 64);
const keptRates = memory.data(<i32>LINE * HARMONICS, 64);
/** `damping` for the fine modes at the mean D. */
const fineDamping = memory.data(<i32>LINE, 64);
const product = new Product();

// @inline
function damping(z: v128): v128 {
  return atLeast(mad(splat(1), z, splat(0.5)), z);
}

/** With d the fine modes' damping, and U and d_l the band's modes and theirs: (d U d_l⁻¹ Uᵀ d − d)/step. */
function prepareBand(degree: i32, step: f64): void {
  const to = kept + SQUARE * degree;
  const bytes: usize = 4 * channels;
  for (let at: usize = 0; at < bytes; at += HALF) {
    const rates = v128.load(tableOf(Given.modeRates) + LINE * degree + at);
    const left = div(splat(1), damping(mul(rates, splat(step * pace))));
    for (let row = 0; row < channels; row++) {
      const modes = v128.load(tableOf(Given.modeColumns + degree) + LINE * row + at);
      v128.store(work + LINE * row + at, mul(mul(modes, left), splat(entry(fineDamping, 0, row))));
    }
  }
  transform(product, work, channels, tableOf(Given.modeRows + degree), to);
  const factor = splat((degree ? trust : 1) / step);
  for (let row = 0; row < channels; row++) {
    const own = to + LINE * row;
    for (let at: usize = 0; at < bytes; at += HALF) {
      const place = i32x4.splat(row - <i32>(at / 4));
      const diagonal = v128.and(i32x4.eq(place, i32x4(0, 1, 2, 3)), splat(-1));
      const scale = mul(v128.load(fineDamping + at), factor);
      v128.store(own + at, mul(f32x4.add(v128.load(own + at), diagonal), scale));
    }
  }
}

/** `step` is in laboratory time, times T. */
export function prepareImplicit(step: f64): void {
  for (let mode = 0; mode < channels; mode++) {
    const rate = splat(pace * entry(tableOf(Given.modeRates), FINE, mode));
    v128.store32_lane(fineDamping + 4 * mode, damping(mul(rate, splat(step * meanDoppler))), 0);
    let rays = first;
    do {
      const own = mul(get(rays, DOPPLER), splat(step));
      put(rays, REACH + mode, div(own, damping(mul(own, rate))));
    } while ((rays = next(rays)) < end);
  }
  product.inputs = channels;
  for (let degree = 0; degree < BANDS; degree++) prepareBand(degree, step * meanDoppler);
}

/** Sets the rows from `to` on to the change that `RATE` makes. Past so many `bands`, all harmonics count as fine. */
export function solveImplicit(to: i32, bands: i32): void {
  const count = channels;
  multiply(ZEROS, tableOf(Given.toModes), LINE, RATE, count, SCRATCH, count);
  for (let mode = 0; mode < count; mode++) {
    const last = rowAt(end, mode);
    let own = rowAt(first, mode);
    do put(own, SCRATCH, mul(get(own, SCRATCH), get(own, REACH)));
    while ((own = next(own)) < last);
  }
  const harmonics = harmonicsBelow(bands);
  project(WEIGHT, harmonics, SCRATCH, count, work, LINE);
  for (let degree = 0; degree < bands; degree++) {
    const below = LINE * harmonicsBelow(degree);
    transform(
      product,
      work + below,
      harmonicsIn(degree),
      kept + SQUARE * degree,
      keptRates + below,
    );
  }
  multiply(ZEROS, keptRates, LINE, HARMONIC, harmonics, SCRATCH + count, count);
  for (let mode = 0; mode < count; mode++) {
    const last = rowAt(end, mode);
    let own = rowAt(first, mode);
    do put(own, SCRATCH, mad(get(own, SCRATCH), get(own, SCRATCH + count), get(own, REACH)));
    while ((own = next(own)) < last);
  }
  multiply(ZEROS, tableOf(Given.fromModes), LINE, SCRATCH, count, to, count);
}
