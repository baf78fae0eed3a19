// A batch on an axially symmetric grid: a lane is one leg, and a cell's four corners are one vector.
// A leg at −ψ meets the same cells as at ψ, so the harmonics in sin ψ average out and are left out.
import { addTo, highPairs, lerp, lowPairs, multiplyAdd } from '../lanes';
import { deposits, momenta, polars, reserveTables, table } from './grid';
import { POLAR, RADIAL, ROW, THERMAL, VACANCY, WEIGHT } from './legs';
import { applyForm, HARMONICS, REMAINDER, rotation } from './matrix-element';
import { PER_LEG, PER_POINT, PER_SIDE, SIDE } from './memory';
import { entropic, entropicFactors, linearFactors } from './occupancy';

/** Every leg's up, and then every leg's excess. */
const FACTORS = memory.data(PER_POINT, 16);

/** The four harmonic sums of up and of excess over a side, in every lane. */
const SUMS = memory.data(8 * 16, 16);

/** Each leg's net rate upward. */
const FLOWS = memory.data(PER_LEG, 16);

export function packCells(values: usize): void {
  reserveTables(16 * momenta * polars);
  for (let node = 0; node < (momenta - 1) * polars - 1; node++) {
    store<u64>(table + 16 * node, load<u64>(values + 4 * node));
    store<u64>(table + 16 * node, load<u64>(values + 4 * (node + polars)), 8);
  }
}

export function unpackCells(values: usize): void {
  memory.fill(values, 0, 4 * momenta * polars);
  for (let node = 0; node < (momenta - 1) * polars - 1; node++) {
    for (let corner = 0; corner < 4; corner++) {
      const at = values + 4 * (node + (corner >> 1) * polars + (corner & 1));
      store<f32>(at, load<f32>(at) + load<f32>(deposits + 16 * node + 4 * corner));
    }
  }
}

function occupy(): void {
  const cells = table;
  for (let at = 0; at < PER_POINT; at += 16) {
    const cell0 = v128.load(cells + 16 * load<i32>(ROW + at));
    const cell1 = v128.load(cells + 16 * load<i32>(ROW + at, 4));
    const cell2 = v128.load(cells + 16 * load<i32>(ROW + at, 8));
    const cell3 = v128.load(cells + 16 * load<i32>(ROW + at, 12));
    const innerEven = lowPairs(cell0, cell2);
    const innerOdd = lowPairs(cell1, cell3);
    const outerEven = highPairs(cell0, cell2);
    const outerOdd = highPairs(cell1, cell3);
    const polar = v128.load(POLAR + at);
    const inner = lerp(lowPairs(innerEven, innerOdd), highPairs(innerEven, innerOdd), polar);
    const outer = lerp(lowPairs(outerEven, outerOdd), highPairs(outerEven, outerOdd), polar);
    v128.store(FACTORS + at, lerp(inner, outer, v128.load(RADIAL + at)));
  }
  for (let at = 0; at < PER_LEG; at += 16) {
    const weight = v128.load(WEIGHT + at);
    const lower = FACTORS + at;
    if (entropic) {
      const thermalA = v128.load(THERMAL + at);
      const thermalB = v128.load(THERMAL + at, PER_LEG);
      const vacancyA = v128.load(VACANCY + at);
      const vacancyB = v128.load(VACANCY + at, PER_LEG);
      entropicFactors(lower, lower + PER_LEG, weight, thermalA, thermalB, vacancyA, vacancyB);
    } else linearFactors(lower, lower + PER_LEG, weight);
  }
}

/** The sum of the lanes, in every lane. */
function total(lanes: v128): v128 {
  const pairs = f32x4.add(lanes, v128.shuffle<f32>(lanes, lanes, 2, 3, 0, 1));
  return f32x4.add(pairs, v128.shuffle<f32>(pairs, pairs, 1, 0, 3, 2));
}

/** Sums one factor of a side, times each harmonic, into every second vector from `sums`. */
function sumSide(factor: usize, harmonics: usize, sums: usize): void {
  let sum0 = f32x4.splat(0);
  let sum1 = sum0;
  let sum2 = sum0;
  let sum3 = sum0;
  for (let at = 0; at < PER_SIDE; at += 16) {
    const value = v128.load(factor + at);
    sum0 = f32x4.add(value, sum0);
    sum1 = multiplyAdd(value, v128.load(harmonics + at), sum1);
    sum2 = multiplyAdd(value, v128.load(harmonics + at, PER_LEG), sum2);
    sum3 = multiplyAdd(value, v128.load(harmonics + at, 2 * PER_LEG), sum3);
  }
  v128.store(sums, inline.always(total(sum0)));
  v128.store(sums, inline.always(total(sum1)), 32);
  v128.store(sums, inline.always(total(sum2)), 64);
  v128.store(sums, inline.always(total(sum3)), 96);
  inline.always(applyForm(sums, 32));
}

/** The partners' sum at `sums`, as the four legs at byte `at` feel it. */
function felt(sums: usize, at: usize): v128 {
  let sum = multiplyAdd(v128.load(HARMONICS + at), v128.load(sums, 32), v128.load(sums));
  sum = multiplyAdd(v128.load(HARMONICS + at, PER_LEG), v128.load(sums, 64), sum);
  return multiplyAdd(v128.load(HARMONICS + at, 2 * PER_LEG), v128.load(sums, 96), sum);
}

function collide(): void {
  for (let own = 0; own < PER_LEG; own += PER_SIDE) {
    const other = PER_SIDE - own;
    sumSide(FACTORS + other, HARMONICS + other, SUMS);
    sumSide(FACTORS + PER_LEG + other, HARMONICS + other, SUMS + 16);
    for (let at = own; at < own + PER_SIDE; at += 16) {
      const upward = f32x4.mul(v128.load(FACTORS + at), inline.always(felt(SUMS + 16, at)));
      const downward = f32x4.mul(v128.load(FACTORS + at, PER_LEG), inline.always(felt(SUMS, at)));
      v128.store(FLOWS + at, f32x4.sub(upward, downward));
    }
  }
  for (let first = 0; first < PER_SIDE; first += 4) {
    const second = PER_SIDE + ((first + 4 * rotation) & (4 * SIDE - 1));
    const net =
      load<f32>(FACTORS + first) * load<f32>(FACTORS + second, PER_LEG) -
      load<f32>(FACTORS + first, PER_LEG) * load<f32>(FACTORS + second);
    const flow = net * load<f32>(REMAINDER + first);
    store<f32>(FLOWS + first, load<f32>(FLOWS + first) + flow);
    store<f32>(FLOWS + second, load<f32>(FLOWS + second) - flow);
  }
}

function deposit(): void {
  const cells = deposits;
  for (let at = 0; at < PER_POINT; at += 16) {
    const flow = at < PER_LEG ? f32x4.neg(v128.load(FLOWS + at)) : v128.load(FLOWS + at - PER_LEG);
    const polar = v128.load(POLAR + at);
    const outer = f32x4.mul(flow, v128.load(RADIAL + at));
    const inner = f32x4.sub(flow, outer);
    const innerNorth = f32x4.mul(inner, polar);
    const outerNorth = f32x4.mul(outer, polar);
    const innerSouth = f32x4.sub(inner, innerNorth);
    const outerSouth = f32x4.sub(outer, outerNorth);
    const southLow = lowPairs(innerSouth, outerSouth);
    const northLow = lowPairs(innerNorth, outerNorth);
    const southHigh = highPairs(innerSouth, outerSouth);
    const northHigh = highPairs(innerNorth, outerNorth);
    addTo(cells + 16 * load<i32>(ROW + at), lowPairs(southLow, northLow));
    addTo(cells + 16 * load<i32>(ROW + at, 4), highPairs(southLow, northLow));
    addTo(cells + 16 * load<i32>(ROW + at, 8), lowPairs(southHigh, northHigh));
    addTo(cells + 16 * load<i32>(ROW + at, 12), highPairs(southHigh, northHigh));
  }
}

export function scatterCells(): void {
  occupy();
  collide();
  deposit();
}

/** A leg's squared net rate in the last batch. */
export function squaredCellFlow(leg: i32): f64 {
  const flow = f64(load<f32>(FLOWS + 4 * leg));
  return flow * flow;
}
