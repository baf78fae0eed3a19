// (1 − hJ) x = b on four rays at once, J being the Jacobian of the rate in a fixed medium.
// The unknowns are particle numbers, volume × x, so that columns have sums near 1 and the
// elimination needs no pivoting. A matrix is stored by rows, with a vector for each entry.
import { exp2PlusSingle } from '../entropic';
import { addTo, lerp, multiplyAdd } from '../lanes';
import { CELL, F, FINAL, loadBlock, storeRay, XI } from './block';
import { layout, Reaction, reactionAt, signOf } from './layout';

/**
 * Next to an empty node, df/df_node of entropic interpolation has no bound, and an implicit step
 * that believed it would freeze that node.
 */
const STEEPEST: f32 = 300;

/** f (1 ± f) */
// @inline
function susceptibilityAt(cell: u32): v128 {
  return f32x4.mul(v128.load(cell, F), v128.load(cell, FINAL));
}

// @inline
function addColumn(matrix: u32, row: u32, reaction: Reaction, column: u32, slope: v128): void {
  const top = matrix + column * 16;
  const below = top + reaction.below * row;
  addTo(top + reaction.soft * row, slope);
  addTo(top + reaction.node * row, f32x4.mul(slope, f32x4.splat(reaction.nodeShare)));
  addTo(below, f32x4.mul(slope, f32x4.splat(reaction.belowShare)));
  addTo(below + row, f32x4.mul(slope, f32x4.splat(reaction.aboveShare)));
}

/** The derivative of each node's deposit with respect to each f. */
function assemble(matrix: u32): void {
  const at = layout();
  const row = at.shells * 16;
  const one = f32x4.splat(1);
  memory.fill(matrix, 0, at.shells * row);
  for (let index: u32 = 0; index < at.reactionCount; index++) {
    const reaction = reactionAt(index);
    const weight = v128.load32_splat(at.weights + index * 4);
    const fraction = f32x4.splat(reaction.fraction);
    const below = at.block + reaction.below * CELL;
    const betweenSign = signOf(reaction.below);
    let between = lerp(v128.load(below, F), v128.load(below, CELL + F), fraction);
    let byBelow = f32x4.sub(one, fraction);
    let byAbove = fraction;
    if (at.entropic) {
      const xi = lerp(v128.load(below, XI), v128.load(below, CELL + XI), fraction);
      between = f32x4.div(one, exp2PlusSingle(xi, f32x4.splat(-betweenSign)));
      // A fermion's 1 − f is f e^ξ, which loses no digits.
      const final =
        betweenSign > 0
          ? f32x4.add(between, one)
          : f32x4.mul(between, exp2PlusSingle(xi, f32x4.splat(0)));
      const susceptibility = f32x4.mul(between, final);
      const steepest = f32x4.splat(STEEPEST);
      const overBelow = f32x4.div(susceptibility, susceptibilityAt(below));
      const overAbove = f32x4.div(susceptibility, susceptibilityAt(below + CELL));
      byBelow = f32x4.mul(byBelow, f32x4.pmin(overBelow, steepest));
      byAbove = f32x4.mul(byAbove, f32x4.pmin(overAbove, steepest));
    }
    // The balance is f_p (1 ± f_k ± f_p′) − f_k f_p′.
    const parentOnNode = reaction.parentOnNode > 0;
    const soft = v128.load(at.block + reaction.soft * CELL, F);
    const node = v128.load(at.block + reaction.node * CELL, F);
    const parent = parentOnNode ? node : between;
    const hard = parentOnNode ? between : node;
    const softSign = f32x4.splat(signOf(reaction.soft));
    const hardSign = f32x4.splat(parentOnNode ? betweenSign : signOf(reaction.node));
    const bySoft = f32x4.sub(f32x4.mul(softSign, parent), hard);
    const byHard = f32x4.sub(f32x4.mul(hardSign, parent), soft);
    const byParent = f32x4.add(multiplyAdd(hardSign, hard, f32x4.mul(softSign, soft)), one);
    const byNode = parentOnNode ? byParent : byHard;
    const partners = parentOnNode ? byHard : byParent;
    const byBetween = f32x4.mul(weight, partners);
    addColumn(matrix, row, reaction, reaction.soft, f32x4.mul(weight, bySoft));
    addColumn(matrix, row, reaction, reaction.node, f32x4.mul(weight, byNode));
    addColumn(matrix, row, reaction, reaction.below, f32x4.mul(byBetween, byBelow));
    addColumn(matrix, row, reaction, reaction.below + 1, f32x4.mul(byBetween, byAbove));
  }
}

// @inline
function dot(left: u32, right: u32, bytes: u32): v128 {
  let even = f32x4.splat(0);
  let odd = f32x4.splat(0);
  let j: u32 = 0;
  for (; j + 16 < bytes; j += 32) {
    even = multiplyAdd(v128.load(left + j), v128.load(right + j), even);
    odd = multiplyAdd(v128.load(left + j, 16), v128.load(right + j, 16), odd);
  }
  if (j < bytes) even = multiplyAdd(v128.load(left + j), v128.load(right + j), even);
  return f32x4.add(even, odd);
}

/**
 * Builds 1 − `scale` J for the input's four rays from `firstRay`, and leaves its LU factors. The
 * rays take the shares a to d of `scale`.
 */
export function factorize(
  firstRay: u32,
  matrix: u32,
  floor: f64,
  scale: f64,
  a: f32,
  b: f32,
  c: f32,
  d: f32,
): void {
  const shares = f32x4(a, b, c, d);
  const at = layout();
  const row = at.shells * 16;
  loadBlock(firstRay, 1, floor);
  assemble(matrix);
  // Doolittle's method by columns; the block is free to hold the column in hand.
  const column = at.block;
  for (let j: u32 = 0; j < at.shells; j++) {
    const perVolume = <f32>(-scale / load<f64>(at.volume + j * 8));
    const factor = f32x4.mul(shares, f32x4.splat(perVolume));
    let pivot = f32x4.splat(1);
    for (let i: u32 = 0; i < at.shells; i++) {
      const entry = matrix + i * row + j * 16;
      const known = dot(matrix + i * row, column, min(i, j) * 16);
      let value = f32x4.sub(f32x4.mul(factor, v128.load(entry)), known);
      if (i < j) v128.store(column + i * 16, value);
      else if (i == j) value = pivot = f32x4.div(pivot, f32x4.add(value, pivot));
      else value = f32x4.mul(value, pivot);
      v128.store(entry, value);
    }
  }
}

/** Solves for the input's `count` rays, at most four. Like J, this keeps the energy of each ray. */
export function solveRays(firstRay: u32, count: u32, matrix: u32): void {
  const at = layout();
  const row = at.shells * 16;
  const x = at.block;
  const energies = x + row;
  let energyLow = f64x2.splat(0);
  let energyHigh = f64x2.splat(0);
  for (let i: u32 = 0; i < at.shells; i++) {
    const source = at.input + (i * at.rays + firstRay) * 8;
    const volume = v128.load64_splat(at.volume + i * 8);
    const p = v128.load64_splat(at.p + i * 8);
    const low = f64x2.mul(volume, v128.load(source));
    const high = f64x2.mul(volume, v128.load(source, 16));
    energyLow = f64x2.add(energyLow, f64x2.mul(low, p));
    energyHigh = f64x2.add(energyHigh, f64x2.mul(high, p));
    const b = i64x2.shuffle(f32x4.demote_f64x2_zero(low), f32x4.demote_f64x2_zero(high), 0, 2);
    v128.store(x + i * 16, f32x4.sub(b, dot(matrix + i * row, x, i * 16)));
  }
  for (let i = <i32>at.shells - 1; i >= 0; i--) {
    const diagonal = matrix + i * row + i * 16;
    const known = dot(diagonal + 16, x + i * 16 + 16, row - i * 16 - 16);
    v128.store(x + i * 16, f32x4.mul(f32x4.sub(v128.load(x + i * 16), known), v128.load(diagonal)));
  }
  v128.store(energies, energyLow);
  v128.store(energies, energyHigh, 16);
  for (let lane: u32 = 0; lane < count; lane++) {
    storeRay(firstRay + lane, x + lane * 4, 16, 1, load<f64>(energies + lane * 8));
  }
}
