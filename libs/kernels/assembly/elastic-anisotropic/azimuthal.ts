// A batch on a 3D grid, turned to every azimuth of the grid: a lane is one azimuth.
// A row holds all φ of one (p, cos θ), continued periodically to a whole number of vectors.
// Inner loops step their own pointers, since V8 would recompute a base address on every pass.
import { addTo, lerp, multiplyAdd } from '../lanes';
import { azimuths, deposits, momenta, polars, reserveTables, table } from './grid';
import { AZIMUTH, AZIMUTH_CELL, POLAR, RADIAL, ROW, THERMAL, VACANCY, WEIGHT } from './legs';
import { applyForm, FORM, HARMONICS, REMAINDER, rotation } from './matrix-element';
import { LEGS, PER_LEG, PER_POINT, PER_SIDE, reserve, SIDE } from './memory';
import { entropic, entropicFactors, linearFactors } from './occupancy';

let rowBytes: i32 = 0;

/** For each point, a row twice over, so that any rotation of it is contiguous. */
let rings: usize = 0;

/** For each vector of a row, and in it for each leg, the vectors up and excess. */
let factors: usize = 0;
const FACTOR_BLOCK: i32 = 32 * LEGS;

/** The six harmonic sums of up and of excess over a side, with the form applied. */
const SUMS = memory.data(12 * 16, 16);

/** For each leg, its net rate upward at four azimuths. */
const FLOWS = memory.data(16 * LEGS, 16);

export function packRows(values: usize): void {
  rowBytes = 16 * ((azimuths + 3) >> 2);
  reserveTables(momenta * polars * rowBytes);
  rings = reserve(4 * LEGS * rowBytes);
  factors = reserve(2 * LEGS * rowBytes);
  const bytes = 4 * azimuths;
  for (let row = 0; row < momenta * polars; row++) {
    memory.copy(table + row * rowBytes, values + row * bytes, bytes);
    for (let at = bytes; at < rowBytes; at += 4) {
      store<f32>(table + row * rowBytes + at, load<f32>(values + row * bytes + at - bytes));
    }
  }
}

export function unpackRows(values: usize): void {
  const bytes = 4 * azimuths;
  for (let row = 0; row < momenta * polars; row++) {
    memory.copy(values + row * bytes, deposits + row * rowBytes, bytes);
  }
}

/** Interpolates in p and cos θ, into each point's ring. */
function gather(): void {
  const bytes = rowBytes;
  const shell = polars * bytes;
  const period = 4 * azimuths;
  for (let at = 0, ring = rings; at < PER_POINT; at += 4, ring += 2 * bytes) {
    const radial = v128.load32_splat(RADIAL + at);
    const polar = v128.load32_splat(POLAR + at);
    let inner = table + load<i32>(ROW + at) * bytes;
    let out = ring;
    const end = ring + bytes;
    do {
      const outer = inner + shell;
      const value = lerp(
        lerp(v128.load(inner), v128.load(inner + bytes), polar),
        lerp(v128.load(outer), v128.load(outer + bytes), polar),
        radial,
      );
      v128.store(out, value);
      v128.store(out + period, value);
      inner += 16;
      out += 16;
    } while (out < end);
  }
}

/** Interpolates in φ, into the place of each leg's factors. */
function turn(): void {
  const bytes = rowBytes;
  const start = factors;
  const end = start + 2 * LEGS * bytes;
  for (let at = 0, ring = rings; at < PER_LEG; at += 4, ring += 2 * bytes) {
    const lowerFraction = v128.load32_splat(AZIMUTH + at);
    const upperFraction = v128.load32_splat(AZIMUTH + at, PER_LEG);
    let lower = ring + 4 * load<i32>(AZIMUTH_CELL + at);
    let upper = ring + 2 * LEGS * bytes + 4 * load<i32>(AZIMUTH_CELL + at, PER_LEG);
    let out = start + 8 * at;
    do {
      v128.store(out, lerp(v128.load(lower), v128.load(lower, 4), lowerFraction));
      v128.store(out, lerp(v128.load(upper), v128.load(upper, 4), upperFraction), 16);
      lower += 16;
      upper += 16;
      out += FACTOR_BLOCK;
    } while (out < end);
  }
}

function occupy(): void {
  const start = factors;
  const end = start + 2 * LEGS * rowBytes;
  for (let at = 0; at < PER_LEG; at += 4) {
    const weight = v128.load32_splat(WEIGHT + at);
    let out = start + 8 * at;
    if (entropic) {
      const thermalA = v128.load32_splat(THERMAL + at);
      const thermalB = v128.load32_splat(THERMAL + at, PER_LEG);
      const vacancyA = v128.load32_splat(VACANCY + at);
      const vacancyB = v128.load32_splat(VACANCY + at, PER_LEG);
      do {
        entropicFactors(out, out + 16, weight, thermalA, thermalB, vacancyA, vacancyB);
        out += FACTOR_BLOCK;
      } while (out < end);
    } else {
      do {
        linearFactors(out, out + 16, weight);
        out += FACTOR_BLOCK;
      } while (out < end);
    }
  }
}

/** Sums one factor of a side, times each harmonic, into every second vector from `sums`. */
function sumSide(factor: usize, harmonics: usize, sums: usize): void {
  let sum0 = f32x4.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  let sum4 = sum0;
  let sum5 = sum0;
  for (let at = harmonics; at < harmonics + PER_SIDE; at += 4, factor += 32) {
    const value = v128.load(factor);
    sum0 = f32x4.add(value, sum0);
    sum1 = multiplyAdd(value, v128.load32_splat(at), sum1);
    sum2 = multiplyAdd(value, v128.load32_splat(at, PER_LEG), sum2);
    sum3 = multiplyAdd(value, v128.load32_splat(at, 2 * PER_LEG), sum3);
    sum4 = multiplyAdd(value, v128.load32_splat(at, 3 * PER_LEG), sum4);
    sum5 = multiplyAdd(value, v128.load32_splat(at, 4 * PER_LEG), sum5);
  }
  v128.store(sums, sum0);
  v128.store(sums, sum1, 32);
  v128.store(sums, sum2, 64);
  v128.store(sums, sum3, 96);
  v128.store(sums, f32x4.mul(sum4, v128.load32_splat(FORM, 12)), 128);
  v128.store(sums, f32x4.mul(sum5, v128.load32_splat(FORM, 16)), 160);
  inline.always(applyForm(sums, 32));
}

/** The net rates of one side's legs against the sums over the other. */
function flowSide(factor: usize, harmonics: usize, flow: usize): void {
  for (let at = harmonics; at < harmonics + PER_SIDE; at += 4, factor += 32, flow += 16) {
    let harmonic = v128.load32_splat(at);
    let up = multiplyAdd(harmonic, v128.load(SUMS, 32), v128.load(SUMS));
    let excess = multiplyAdd(harmonic, v128.load(SUMS, 48), v128.load(SUMS, 16));
    harmonic = v128.load32_splat(at, PER_LEG);
    up = multiplyAdd(harmonic, v128.load(SUMS, 64), up);
    excess = multiplyAdd(harmonic, v128.load(SUMS, 80), excess);
    harmonic = v128.load32_splat(at, 2 * PER_LEG);
    up = multiplyAdd(harmonic, v128.load(SUMS, 96), up);
    excess = multiplyAdd(harmonic, v128.load(SUMS, 112), excess);
    harmonic = v128.load32_splat(at, 3 * PER_LEG);
    up = multiplyAdd(harmonic, v128.load(SUMS, 128), up);
    excess = multiplyAdd(harmonic, v128.load(SUMS, 144), excess);
    harmonic = v128.load32_splat(at, 4 * PER_LEG);
    up = multiplyAdd(harmonic, v128.load(SUMS, 160), up);
    excess = multiplyAdd(harmonic, v128.load(SUMS, 176), excess);
    v128.store(
      flow,
      f32x4.sub(f32x4.mul(v128.load(factor), excess), f32x4.mul(v128.load(factor, 16), up)),
    );
  }
}

/** Scatters the two sides off each other, and leaves each leg's net rate in its lower ring. */
function collide(): void {
  const bytes = rowBytes;
  const period = 4 * azimuths;
  for (let lane = 0, block = factors; lane < bytes; lane += 16, block += FACTOR_BLOCK) {
    for (let side = 0; side < 2; side++) {
      const partners = block + 32 * SIDE * (1 - side);
      const theirs = HARMONICS + PER_SIDE * (1 - side);
      sumSide(partners, theirs, SUMS);
      sumSide(partners + 16, theirs, SUMS + 16);
      flowSide(block + 32 * SIDE * side, HARMONICS + PER_SIDE * side, FLOWS + 16 * SIDE * side);
    }
    for (let first = 0; first < SIDE; first++) {
      const second = SIDE + ((first + rotation) & (SIDE - 1));
      const net = f32x4.sub(
        f32x4.mul(v128.load(block + 32 * first), v128.load(block + 32 * second, 16)),
        f32x4.mul(v128.load(block + 32 * first, 16), v128.load(block + 32 * second)),
      );
      const flow = f32x4.mul(net, v128.load32_splat(REMAINDER + 4 * first));
      const firstFlow = f32x4.add(v128.load(FLOWS + 16 * first), flow);
      const secondFlow = f32x4.sub(v128.load(FLOWS + 16 * second), flow);
      const firstRing = rings + 2 * first * bytes + lane;
      const secondRing = rings + 2 * second * bytes + lane;
      v128.store(firstRing, firstFlow);
      v128.store(firstRing + period, firstFlow);
      v128.store(secondRing, secondFlow);
      v128.store(secondRing + period, secondFlow);
    }
  }
}

/** Takes each leg's net rate from the wedges of its lower end, and adds it to those of its upper. */
function deposit(): void {
  const bytes = rowBytes;
  const shell = polars * bytes;
  const start = deposits;
  const lastAzimuth = azimuths - 1;
  for (let at = 0; at < PER_POINT; at += 4) {
    const sign = f32x4.splat(at < PER_LEG ? -1 : 1);
    const polar = v128.load32_splat(POLAR + at);
    const outer = f32x4.mul(sign, v128.load32_splat(RADIAL + at));
    const inner = f32x4.sub(sign, outer);
    const innerNorth = f32x4.mul(inner, polar);
    const innerSouth = f32x4.sub(inner, innerNorth);
    const outerNorth = f32x4.mul(outer, polar);
    const outerSouth = f32x4.sub(outer, outerNorth);
    const fraction = v128.load32_splat(AZIMUTH + at);
    const ring = rings + ((at & (PER_LEG - 1)) >> 1) * bytes;
    let flows = ring + 4 * (lastAzimuth - load<i32>(AZIMUTH_CELL + at));
    let row = start + load<i32>(ROW + at) * bytes;
    const end = row + bytes;
    do {
      const flow = lerp(v128.load(flows, 4), v128.load(flows), fraction);
      addTo(row, f32x4.mul(flow, innerSouth));
      addTo(row + bytes, f32x4.mul(flow, innerNorth));
      addTo(row + shell, f32x4.mul(flow, outerSouth));
      addTo(row + shell + bytes, f32x4.mul(flow, outerNorth));
      flows += 16;
      row += 16;
    } while (row < end);
  }
}

export function scatterRows(): void {
  gather();
  turn();
  occupy();
  collide();
  deposit();
}

/** A leg's squared net rate in the last batch, summed over azimuths. */
export function squaredRowFlow(leg: i32): f64 {
  let sum: f64 = 0;
  for (let k = 0; k < azimuths; k++) {
    const flow = f64(load<f32>(rings + 2 * leg * rowBytes + 4 * k));
    sum += flow * flow;
  }
  return sum;
}
