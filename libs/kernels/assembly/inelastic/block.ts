// A block is up to 32 rays in single precision, small enough to stay in the first-level cache.
// Each shell has one row of it, and each row has `vectors` cells of four rays.
import { entropicBits, fermionBits } from '../entropic';
import { layout, signOf } from './layout';

/** Within a cell: f, ξ in bits, ξ less its thermal part, the particles deposited, and 1 ± f. */
export const F: u32 = 0;
export const XI: u32 = 16;
export const DEPARTURE: u32 = 32;
export const DEPOSIT: u32 = 48;
export const FINAL: u32 = 64;
export const CELL: u32 = 80;

/** With a fuller state, its decay into two empty ones would overflow single precision. */
const LEAST_VACANCY: f64 = 1e-9;

// @inline
function storeNarrowed(address: u32, pair: v128): void {
  v128.store64_lane(address, f32x4.demote_f64x2_zero(pair), 0);
}

/**
 * Fills the block from the input. Detailed balance depends on ξ − βp alone, whatever β. Taking β
 * from the ray's most energetic node, in double precision, leaves a thermal ray exactly still.
 */
export function loadBlock(firstRay: u32, vectors: u32, floor: f64): void {
  const at = layout();
  const shells = at.shells;
  const row = vectors * CELL;
  for (let pair: u32 = 0; pair < 2 * vectors; pair++) {
    const first = at.block + (pair >> 1) * CELL + (pair & 1) * 8;
    const source = at.input + (firstRay + 2 * pair) * 8;
    let most = f64x2.splat(-1);
    let beta = f64x2.splat(0);
    for (let i: u32 = 0; i < shells; i++) {
      const cell = first + i * row;
      const given = v128.load(source + i * at.rays * 8);
      const f = f64x2.pmax(given, f64x2.splat(floor));
      const p = v128.load64_splat(at.p + i * 8);
      const single = f32x4.demote_f64x2_zero(at.entropic ? f : given);
      let xi: v128;
      if (signOf(i) > 0) {
        xi = entropicBits(f);
        v128.store64_lane(cell + FINAL, f32x4.add(single, f32x4.splat(1)), 0);
      } else {
        const vacancy = f64x2.pmax(f64x2.sub(f64x2.splat(1), f), f64x2.splat(LEAST_VACANCY));
        xi = fermionBits(f, vacancy);
        storeNarrowed(cell + FINAL, vacancy);
      }
      const energy = f64x2.mul(f64x2.mul(f, p), f64x2.mul(p, p));
      beta = v128.bitselect(f64x2.div(xi, p), beta, f64x2.gt(energy, most));
      most = f64x2.pmax(most, energy);
      v128.store64_lane(cell + F, single, 0);
      storeNarrowed(cell + XI, xi);
      // ξ waits here, at full precision, until β is known.
      v128.store(first - (pair & 1) * 8 + i * row + DEPOSIT, xi);
    }
    for (let i: u32 = 0; i < shells; i++) {
      const waiting = first - (pair & 1) * 8 + i * row + DEPOSIT;
      const thermal = f64x2.mul(beta, v128.load64_splat(at.p + i * 8));
      storeNarrowed(first + i * row + DEPARTURE, f64x2.sub(v128.load(waiting), thermal));
      v128.store(waiting, f32x4.splat(0));
    }
  }
}

/**
 * Writes one ray's particles, `step` bytes apart from `source`, to the output as `scale` × n/volume.
 * What rounding has added to the energy `target` is taken from each node in proportion to its size.
 */
export function storeRay(ray: u32, source: u32, step: u32, scale: f64, target: f64): void {
  const at = layout();
  let energy: f64 = 0;
  let gross: f64 = 0;
  for (let i: u32 = 0; i < at.shells; i++) {
    const share = <f64>load<f32>(source + i * step) * load<f64>(at.p + i * 8);
    energy += share;
    gross += abs(share);
  }
  const excess = gross > 0 ? (energy - target) / gross : 0;
  for (let i: u32 = 0; i < at.shells; i++) {
    const particles = <f64>load<f32>(source + i * step);
    store<f64>(
      at.output + (i * at.rays + ray) * 8,
      (scale * (particles - excess * abs(particles))) / load<f64>(at.volume + i * 8),
    );
  }
}
