// A batch on a 3D grid, turned to every azimuth of the grid: a lane is one azimuth.
// A row holds all φ of one (p, cos θ), continued periodically to a whole number of vectors.
// Inner loops step their own pointers, since V8 would recompute a base address on every pass.
import { addTo, lerp } from '../lanes';
import { collide, flowAt } from './collision';
import { azimuths, deposits, momenta, polars, reserveTables, species, table } from './grid';
import { AZIMUTH, AZIMUTH_CELL, POLAR, RADIAL, ROW } from './legs';
import { LEGS, PER_LEG, PER_POINT, reserve } from './memory';
import { BOTH } from './occupancy';
import { VECTORS } from './vectors';

let rowBytes: i32 = 0;

/** A ring is a row twice over, so that any rotation of it is contiguous. */
let rings: usize = 0;
let ringBytes: i32 = 0;

/** For each vector of a row, a block with the interpolated state as `collide` takes it. */
let blocks: usize = 0;
let blockBytes: i32 = 0;

/** Where the rows of one species start in a table. */
// @inline
function rowsOf(own: i32): usize {
  return own * momenta * polars * rowBytes;
}

export function packRows(values: usize): void {
  rowBytes = 16 * ((azimuths + 3) >> 2);
  // Strides of a power of two would crowd into a few sets of the cache.
  ringBytes = 2 * rowBytes + 16;
  blockBytes = species * BOTH + 64;
  reserveTables(rowsOf(species));
  rings = reserve(2 * species * LEGS * ringBytes);
  blocks = reserve((rowBytes >> 4) * blockBytes);
  const bytes = 4 * azimuths;
  for (let row = 0; row < species * momenta * polars; row++) {
    memory.copy(table + row * rowBytes, values + row * bytes, bytes);
    for (let at = bytes; at < rowBytes; at += 4) {
      store<f32>(table + row * rowBytes + at, load<f32>(values + row * bytes + at - bytes));
    }
  }
}

export function unpackRows(values: usize): void {
  const bytes = 4 * azimuths;
  for (let row = 0; row < species * momenta * polars; row++) {
    memory.copy(values + row * bytes, deposits + row * rowBytes, bytes);
  }
}

/** Interpolates in p and cos θ, into each point's ring. */
function gather(own: i32): void {
  const start = table + rowsOf(own);
  const bytes = rowBytes;
  const shell = polars * bytes;
  const period = 4 * azimuths;
  for (let at = 0, ring = rings; at < PER_POINT; at += 4, ring += ringBytes) {
    const radial = v128.load32_splat(RADIAL + at);
    const polar = v128.load32_splat(POLAR + at);
    let inner = start + load<i32>(ROW + at) * bytes;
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

/** Interpolates in φ, into the blocks. */
function turn(own: i32): void {
  const stride = blockBytes;
  const start = blocks + own * BOTH;
  const end = start + (rowBytes >> 4) * stride;
  for (let at = 0, ring = rings; at < PER_LEG; at += 4, ring += ringBytes) {
    const lowerFraction = v128.load32_splat(AZIMUTH + at);
    const upperFraction = v128.load32_splat(AZIMUTH + at, PER_LEG);
    let lower = ring + 4 * load<i32>(AZIMUTH_CELL + at);
    let upper = ring + LEGS * ringBytes + 4 * load<i32>(AZIMUTH_CELL + at, PER_LEG);
    let out = start + 4 * at;
    do {
      v128.store(out, lerp(v128.load(lower), v128.load(lower, 4), lowerFraction));
      v128.store(out, lerp(v128.load(upper), v128.load(upper, 4), upperFraction), VECTORS);
      lower += 16;
      upper += 16;
      out += stride;
    } while (out < end);
  }
}

/** The ring with a species' net rate at one end of a leg. If no leg changes species, ends share it. */
// @inline
function ringOf(own: i32, end: i32, leg: i32): usize {
  return rings + ((own * species + (end & (species - 1))) * LEGS + leg) * ringBytes;
}

/** Puts the net rates of the last block at byte `lane` of their rings. */
// @inline
function keepFlows(lane: i32, count: i32): void {
  const stride = ringBytes;
  const period = 4 * azimuths;
  for (let own = 0; own < count; own++) {
    for (let end = 0; end < count; end++) {
      let out = ringOf(own, end, 0) + lane;
      let vector = 0;
      do {
        const flow = flowAt(own, end, vector, count);
        v128.store(out, flow);
        v128.store(out + period, flow);
        out += stride;
        vector += 16;
      } while (vector < VECTORS);
    }
  }
}

/** Takes each leg's net rate from the wedges of its lower end, and adds it to those of its upper. */
function deposit(own: i32): void {
  const bytes = rowBytes;
  const shell = polars * bytes;
  const start = deposits + rowsOf(own);
  const lowerRings = ringOf(own, 0, 0);
  const upperRings = ringOf(own, 1, 0);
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
    const ring = (at < PER_LEG ? lowerRings : upperRings) + ((at >> 2) & (LEGS - 1)) * ringBytes;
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
  for (let own = 0; own < species; own++) {
    gather(own);
    turn(own);
  }
  for (let lane = 0, block = blocks; lane < rowBytes; lane += 16, block += blockBytes) {
    collide<f32>(block);
    if (species == 1) keepFlows(lane, 1);
    else keepFlows(lane, 2);
  }
  for (let own = 0; own < species; own++) deposit(own);
}

/** The product of a species' net rates at two ends of a leg in the last batch, summed over azimuths. */
export function rowFlowProduct(own: i32, leg: i32, first: i32, second: i32): f64 {
  const firstRing = ringOf(own, first, leg);
  const secondRing = ringOf(own, second, leg);
  let sum: f64 = 0;
  for (let at = 0; at < 4 * azimuths; at += 4) {
    sum += f64(load<f32>(firstRing + at)) * f64(load<f32>(secondRing + at));
  }
  return sum;
}
