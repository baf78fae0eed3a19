// A batch on an axially symmetric grid: a lane is one leg, and a cell's four corners are one vector.
import { addTo, highPairs, lerp, lowPairs } from '../lanes';
import { collide, flowAt } from './collision';
import { deposits, momenta, polars, reserveTables, species, table } from './grid';
import { POLAR, RADIAL, ROW } from './legs';
import { PER_LEG, PER_POINT } from './memory';
import { BOTH } from './occupancy';

/** The interpolated state, as `collide` takes it. */
const VALUES = memory.data(2 * BOTH, 64);

/** Where the cells of one species start in a table. */
// @inline
function cellsOf(own: i32): usize {
  return 16 * own * momenta * polars;
}

export function packCells(values: usize): void {
  reserveTables(cellsOf(species));
  for (let node = 0; node < (species * momenta - 1) * polars - 1; node++) {
    store<u64>(table + 16 * node, load<u64>(values + 4 * node));
    store<u64>(table + 16 * node, load<u64>(values + 4 * (node + polars)), 8);
  }
}

export function unpackCells(values: usize): void {
  memory.fill(values, 0, 4 * species * momenta * polars);
  for (let node = 0; node < (species * momenta - 1) * polars - 1; node++) {
    for (let corner = 0; corner < 4; corner++) {
      const at = values + 4 * (node + (corner >> 1) * polars + (corner & 1));
      store<f32>(at, load<f32>(at) + load<f32>(deposits + 16 * node + 4 * corner));
    }
  }
}

function gather(own: i32): void {
  const cells = table + cellsOf(own);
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
    v128.store(VALUES + own * BOTH + at, lerp(inner, outer, v128.load(RADIAL + at)));
  }
}

function deposit(own: i32): void {
  const cells = deposits + cellsOf(own);
  for (let at = 0; at < PER_POINT; at += 16) {
    const flow =
      at < PER_LEG ? f32x4.neg(flowAt(own, 0, at, species)) : flowAt(own, 1, at - PER_LEG, species);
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
  for (let own = 0; own < species; own++) gather(own);
  collide<v128>(VALUES);
  for (let own = 0; own < species; own++) deposit(own);
}

/** The product of a species' net rates at two ends of a leg in the last batch. */
export function cellFlowProduct(own: i32, leg: i32, first: i32, second: i32): f64 {
  const flow = f32x4.extract_lane(flowAt(own, first, 4 * leg, species), 0);
  return f64(flow) * f64(f32x4.extract_lane(flowAt(own, second, 4 * leg, species), 0));
}
