// ∂f/∂t from splitting and merging on an isotropic grid, with one reaction in each lane. Each lane
// deposits into a lane of its own, so that the four sums do not wait for one another.
import { highPairs, lerp, lowPairs } from '../lanes';
import { entropicBalance, factorAt, isSet, linearBalance } from './balance';
import { CELL, DEPARTURE, DEPOSIT, F, FINAL, loadBlock, storeRay, XI } from './block';
import { layout, Reaction, reactionAt, signOf } from './layout';

/** One ray leaves three lanes of a cell free, and these records take them, to be read at once. */
const NODE: u32 = F; // f, the departure, 1 ± f and its sign
const SPAN: u32 = XI; // what is interpolated, here and at the next node, then both departures

function packRecords(entropic: bool): void {
  const at = layout();
  for (let i: u32 = 0; i < at.shells; i++) {
    const cell = at.block + i * CELL;
    const next = i + 1 < at.shells ? cell + CELL : cell;
    const part = entropic ? XI : F;
    const departure = load<f32>(cell, DEPARTURE);
    const own = load<f32>(cell + part);
    const span = f32x4(own, load<f32>(next + part), departure, load<f32>(next, DEPARTURE));
    v128.store(cell, span, SPAN);
    v128.store(cell, f32x4(load<f32>(cell, F), departure, load<f32>(cell, FINAL), signOf(i)), NODE);
  }
}

/** With `odd`, it picks one column of the rows a, b, c and d from their pairs. */
// @inline
function even(ab: v128, cd: v128): v128 {
  return i64x2.shuffle(ab, cd, 0, 2);
}

// @inline
function odd(ab: v128, cd: v128): v128 {
  return i64x2.shuffle(ab, cd, 1, 3);
}

// @inline
function record(block: u32, node: u32, part: u32): v128 {
  return v128.load(block + node * CELL + part);
}

/** `parentOnNode` and the three shares. */
// @inline
function sharesOf(reaction: Reaction): v128 {
  return v128.load(changetype<u32>(reaction), offsetof<Reaction>('parentOnNode'));
}

// @inline
function balanceOf(block: u32, first: u32, entropic: bool, fermions: bool): v128 {
  const a = reactionAt(first);
  const b = reactionAt(first + 1);
  const c = reactionAt(first + 2);
  const d = reactionAt(first + 3);
  const softAB = lowPairs(record(block, a.soft, NODE), record(block, b.soft, NODE));
  const softCD = lowPairs(record(block, c.soft, NODE), record(block, d.soft, NODE));
  const nodeA = record(block, a.node, NODE);
  const nodeB = record(block, b.node, NODE);
  const nodeC = record(block, c.node, NODE);
  const nodeD = record(block, d.node, NODE);
  const nodeAB = lowPairs(nodeA, nodeB);
  const nodeCD = lowPairs(nodeC, nodeD);
  const spanA = record(block, a.below, SPAN);
  const spanB = record(block, b.below, SPAN);
  const spanC = record(block, c.below, SPAN);
  const spanD = record(block, d.below, SPAN);
  const endsAB = lowPairs(spanA, spanB);
  const endsCD = lowPairs(spanC, spanD);
  const sharesAB = lowPairs(sharesOf(a), sharesOf(b));
  const sharesCD = lowPairs(sharesOf(c), sharesOf(d));

  const fraction = f32x4(a.fraction, b.fraction, c.fraction, d.fraction);
  const between = lerp(even(endsAB, endsCD), odd(endsAB, endsCD), fraction);
  const soft = even(softAB, softCD);
  const node = even(nodeAB, nodeCD);
  const parentOnNode = even(sharesAB, sharesCD);
  const finalAB = highPairs(nodeA, nodeB);
  const finalCD = highPairs(nodeC, nodeD);
  const sign = fermions
    ? f32x4(signOf(a.below), signOf(b.below), signOf(c.below), signOf(d.below))
    : f32x4.splat(1);
  if (!entropic) {
    const softSign = f32x4.mul(sign, odd(finalAB, finalCD));
    return linearBalance(soft, node, between, parentOnNode, softSign, sign, fermions);
  }

  const spannedAB = f32x4.mul(highPairs(spanA, spanB), highPairs(sharesOf(a), sharesOf(b)));
  const spannedCD = f32x4.mul(highPairs(spanC, spanD), highPairs(sharesOf(c), sharesOf(d)));
  const imbalance = f32x4.add(
    f32x4.add(odd(softAB, softCD), f32x4.mul(odd(sharesAB, sharesCD), odd(nodeAB, nodeCD))),
    f32x4.add(even(spannedAB, spannedCD), odd(spannedAB, spannedCD)),
  );
  const onNode = fermions
    ? v128.bitselect(even(finalAB, finalCD), node, isSet(parentOnNode))
    : f32x4.add(node, parentOnNode);
  return entropicBalance(soft, onNode, factorAt(between, parentOnNode, sign, fermions), imbalance);
}

/** Fluxes replace the weights, which are blended afresh for each state. */
// @inline
function weighBalances(first: u32, last: u32, entropic: bool, fermions: bool): void {
  const block = layout().block;
  const fluxes = layout().weights;
  for (let i = first; i < last; i += 4) {
    const balance = balanceOf(block, i, entropic, fermions);
    v128.store(fluxes + 4 * i, f32x4.mul(v128.load(fluxes + 4 * i), balance));
  }
}

// @inline
function add(address: u32, value: f32): void {
  store<f32>(address, load<f32>(address) + value);
}

// @inline
function deposit(sums: u32, reaction: Reaction, flux: f32): void {
  const below = sums + reaction.below * CELL;
  add(sums + reaction.soft * CELL, flux);
  add(sums + reaction.node * CELL, flux * reaction.nodeShare);
  add(below, flux * reaction.belowShare);
  add(below + CELL, flux * reaction.aboveShare);
}

/** Writes `scale` × the rate to the output. The reactions are padded to fours, with zero weights. */
export function rateOfOneRay(floor: f64, scale: f64): void {
  const at = layout();
  const block = at.block;
  const entropic = at.entropic != 0;
  const fluxes = at.weights;
  loadBlock(0, 1, floor);
  packRecords(entropic);
  const bosonic = at.bosonicCount & ~3;
  // Constant flags give each call a loop of its own.
  if (entropic) weighBalances(0, bosonic, true, false);
  else weighBalances(0, bosonic, false, false);
  weighBalances(bosonic, at.reactionCount, entropic, true);
  for (let i: u32 = 0; i < at.reactionCount; i++) {
    deposit(block + DEPOSIT + 4 * (i & 3), reactionAt(i), load<f32>(fluxes + 4 * i));
  }
  for (let i: u32 = 0; i < at.shells; i++) {
    const sums = block + i * CELL + DEPOSIT;
    add(sums, load<f32>(sums, 4) + load<f32>(sums, 8) + load<f32>(sums, 12));
  }
  storeRay(0, block + DEPOSIT, CELL, scale, 0);
}
