// What the ray network sees of each ray of the analysed cell. Every input has the factor `zoom`.
import { end, first, harmonicsBelow, harmonicsIn, next, seen } from './buffers';
import { pressureOfCell, Shape, shapes, spreadOfCell } from './cell-inputs';
import {
  FAINT,
  FULLNESS,
  HARDNESS,
  HEIGHT,
  OCCUPANCY,
  PLACE,
  SIZE,
  THERMAL_ROOT,
  WIDTH,
} from './constants';
import { energyDistance2, zoom } from './harmonics';
import { RayInput } from './input-names';
import { ENERGY, HARMONIC, MIXED, NUMBER, P2, Scalar } from './layout';
import { multiply, ZEROS } from './products';
import { add, div, get, mul, put, splat, sub } from './simd';
import { LINE, scalar } from './tables';

/** √(27 det) of the cell's pressures over its energy: about the share of the sphere that it fills. */
let thickness: f64 = 1;

/** 2(a − b)/(a + b), which is a logarithm of the ratio that stays within ±2. */
// @inline
function contrast(a: v128, b: v128, floor: f64, scale: f64): v128 {
  return div(mul(sub(a, b), splat(2 * scale)), add(add(a, b), splat(floor)));
}

// @inline
function fourthRoot(value: v128): v128 {
  return f32x4.sqrt(f32x4.sqrt(value));
}

/** `kind` is a constant, so only one branch is compiled into each loop. */
// @inline
function inputOf(
  kind: RayInput,
  rays: usize,
  channel: i32,
  row: i32,
  scale: f64,
  veil: v128,
): v128 {
  if (kind == RayInput.place) {
    return contrast(f32x4.sqrt(f32x4.abs(get(rays, row))), splat(1), 0, scale * PLACE);
  }
  if (kind == RayInput.rank)
    return contrast(get(rays, MIXED), splat(1 + energyDistance2), 0, scale);
  if (kind == RayInput.fullness) return contrast(get(rays, MIXED), splat(1), 0, scale * FULLNESS);
  if (kind == RayInput.height) {
    const relative = f32x4.abs(mul(add(get(rays, MIXED), veil), splat(thickness)));
    return contrast(f32x4.sqrt(relative), splat(1), 0, scale * HEIGHT);
  }
  const number = add(seen(rays, channel + NUMBER), veil);
  const energy = add(seen(rays, channel + ENERGY), veil);
  if (kind == RayInput.portion) return contrast(energy, add(get(rays, MIXED), veil), FAINT, scale);
  if (kind == RayInput.hardness) return contrast(energy, number, FAINT, scale * HARDNESS);
  if (kind == RayInput.width) {
    const outer = mul(number, add(seen(rays, channel + P2), veil));
    return contrast(outer, mul(energy, energy), FAINT * FAINT, scale * WIDTH);
  }
  const root = fourthRoot(add(energy, splat(FAINT)));
  if (kind == RayInput.size) return mul(sub(root, splat(THERMAL_ROOT)), splat(scale * SIZE));
  const thermal = mul(mul(root, root), mul(root, splat(THERMAL_ROOT)));
  return contrast(add(number, splat(FAINT)), thermal, 0, scale * OCCUPANCY);
}

// @inline
function fillRow(kind: RayInput, channel: i32, row: i32): void {
  const scale = zoom;
  const veil = splat(scalar(Scalar.veil));
  let rays = first;
  do put(rays, row, inputOf(kind, rays, channel, row, scale, veil));
  while ((rays = next(rays)) < end);
}

/** Fills a row with one band's part of a shape. */
function fillWithBand(degree: i32, shape: Shape, row: i32): void {
  const below = harmonicsBelow(degree);
  const weights = shapes + LINE * below + 4 * shape;
  multiply(ZEROS, weights, LINE, HARMONIC + below, harmonicsIn(degree), row, 1);
}

/** `channel` is the first of the input's species. */
export function placeRayInput(kind: RayInput, channel: i32, row: i32): void {
  if (kind == RayInput.place || kind == RayInput.slant) {
    (kind == RayInput.place ? spreadOfCell() : pressureOfCell()).placeRemoteness(row);
    fillRow(RayInput.place, channel, row);
  } else if (kind == RayInput.height) {
    thickness = Math.sqrt(max(27 * pressureOfCell().determinant(), 1e-12));
    fillRow(RayInput.height, channel, row);
  } else if (kind <= RayInput.width2) fillWithBand(2, kind - RayInput.energy2, row);
  else if (kind == RayInput.hardness1) fillWithBand(1, Shape.hardness, row);
  else if (kind == RayInput.energy3) fillWithBand(3, Shape.energy, row);
  else if (kind == RayInput.energy4) fillWithBand(4, Shape.energy, row);
  else if (kind == RayInput.rank) fillRow(RayInput.rank, channel, row);
  else if (kind == RayInput.fullness) fillRow(RayInput.fullness, channel, row);
  else if (kind == RayInput.portion) fillRow(RayInput.portion, channel, row);
  else if (kind == RayInput.size) fillRow(RayInput.size, channel, row);
  else if (kind == RayInput.hardness) fillRow(RayInput.hardness, channel, row);
  else if (kind == RayInput.width) fillRow(RayInput.width, channel, row);
  else fillRow(RayInput.occupancy, channel, row);
}
