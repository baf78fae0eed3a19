// ∂f/∂t from splitting and merging on an isotropic grid, with one reaction in each lane. Each lane
// deposits into a lane of its own, so that the four sums do not wait for one another.
import { entropicBalance, linearBalance } from './balance';
import {
  CELL,
  DEPARTURE,
  DEPOSIT,
  F,
  layout,
  loadBlock,
  mix,
  Reaction,
  REACTION,
  storeRay,
  XI,
} from './block';

/** A field of four reactions in a row. */
// @inline
function field(reactions: u32, offset: u32): v128 {
  let lanes = v128.load32_zero(reactions + offset);
  lanes = v128.load32_lane(reactions + offset, lanes, 1, REACTION);
  lanes = v128.load32_lane(reactions + offset, lanes, 2, 2 * REACTION);
  return v128.load32_lane(reactions + offset, lanes, 3, 3 * REACTION);
}

/** The address of the cell that one reaction's field `node` names. */
// @inline
function cellOf(block: u32, reactions: u32, node: u32, lane: u32): u32 {
  return block + load<u32>(reactions + node + lane * REACTION) * CELL;
}

// @inline
function gather(block: u32, reactions: u32, node: u32, part: u32): v128 {
  let lanes = v128.load32_zero(cellOf(block, reactions, node, 0) + part);
  lanes = v128.load32_lane(cellOf(block, reactions, node, 1) + part, lanes, 1);
  lanes = v128.load32_lane(cellOf(block, reactions, node, 2) + part, lanes, 2);
  return v128.load32_lane(cellOf(block, reactions, node, 3) + part, lanes, 3);
}

// @inline
function add(address: u32, value: f32): void {
  store<f32>(address, load<f32>(address) + value);
}

// @inline
function deposit(block: u32, reactions: u32, lane: u32, flux: f32): void {
  const reaction = changetype<Reaction>(reactions + lane * REACTION);
  const sums = block + DEPOSIT + 4 * lane;
  const below = sums + reaction.below * CELL;
  add(sums + reaction.soft * CELL, flux);
  add(sums + reaction.node * CELL, flux * reaction.nodeShare);
  add(below, flux * reaction.belowShare);
  add(below + CELL, flux * reaction.aboveShare);
}

// @inline
function balanceOf(block: u32, reactions: u32, entropic: bool): v128 {
  const soft = <u32>offsetof<Reaction>('soft');
  const node = <u32>offsetof<Reaction>('node');
  const below = <u32>offsetof<Reaction>('below');
  const part = entropic ? XI : F;
  const between = mix(
    gather(block, reactions, below, part),
    gather(block, reactions, below, CELL + part),
    field(reactions, <u32>offsetof<Reaction>('fraction')),
  );
  const softF = gather(block, reactions, soft, F);
  const nodeF = gather(block, reactions, node, F);
  const parentOnNode = field(reactions, <u32>offsetof<Reaction>('parentOnNode'));
  if (!entropic) return linearBalance(softF, nodeF, between, parentOnNode);

  const atNode = f32x4.mul(
    field(reactions, <u32>offsetof<Reaction>('nodeShare')),
    gather(block, reactions, node, DEPARTURE),
  );
  const atBelow = f32x4.mul(
    field(reactions, <u32>offsetof<Reaction>('belowShare')),
    gather(block, reactions, below, DEPARTURE),
  );
  const atAbove = f32x4.mul(
    field(reactions, <u32>offsetof<Reaction>('aboveShare')),
    gather(block, reactions, below, CELL + DEPARTURE),
  );
  const imbalance = f32x4.add(
    f32x4.add(gather(block, reactions, soft, DEPARTURE), atNode),
    f32x4.add(atBelow, atAbove),
  );
  return entropicBalance(softF, nodeF, between, imbalance, parentOnNode);
}

/** Writes `scale` × the rate to the output. The reactions are padded to fours, with zero weights. */
export function rateOfOneRay(floor: f64, scale: f64): void {
  const at = layout();
  const block = at.block;
  const entropic = at.entropic != 0;
  loadBlock(0, 1, floor);
  for (let index: u32 = 0; index < at.reactionCount; index += 4) {
    const reactions = at.reactions + index * REACTION;
    const flux = f32x4.mul(
      v128.load(at.weights + index * 4),
      balanceOf(block, reactions, entropic),
    );
    deposit(block, reactions, 0, f32x4.extract_lane(flux, 0));
    deposit(block, reactions, 1, f32x4.extract_lane(flux, 1));
    deposit(block, reactions, 2, f32x4.extract_lane(flux, 2));
    deposit(block, reactions, 3, f32x4.extract_lane(flux, 3));
  }
  for (let i: u32 = 0; i < at.momenta; i++) {
    const sums = block + i * CELL + DEPOSIT;
    add(sums, load<f32>(sums, 4) + load<f32>(sums, 8) + load<f32>(sums, 12));
  }
  storeRay(0, block + DEPOSIT, CELL, scale, 0);
}
