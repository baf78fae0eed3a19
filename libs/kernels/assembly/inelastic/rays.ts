// ∂f/∂t from splitting and merging, for a block of rays, with one ray in each lane.
import { addTo, lerp, multiplyAdd } from '../lanes';
import { entropicBalance, factorAt, linearBalance } from './balance';
import { CELL, DEPARTURE, DEPOSIT, F, FINAL, loadBlock, storeRay, XI } from './block';
import { layout, reactionAt, signOf } from './layout';

// @inline
function react(first: u32, last: u32, vectors: u32, entropic: bool, fermions: bool): void {
  const at = layout();
  const row = vectors * CELL;
  const block = at.block;
  for (let index = first; index < last; index++) {
    const reaction = reactionAt(index);
    const weight = v128.load32_splat(at.weights + index * 4);
    const fraction = f32x4.splat(reaction.fraction);
    const parentOnNode = f32x4.splat(reaction.parentOnNode);
    const nodeShare = f32x4.splat(reaction.nodeShare);
    const belowShare = f32x4.splat(reaction.belowShare);
    const aboveShare = f32x4.splat(reaction.aboveShare);
    const softSign = f32x4.splat(signOf(reaction.soft));
    const betweenSign = f32x4.splat(signOf(reaction.below));
    const nodePart = entropic && reaction.parentOnNode > 0 ? FINAL : F;
    let soft = block + reaction.soft * row;
    let node = block + reaction.node * row;
    let below = block + reaction.below * row;
    let above = below + row;
    const end = soft + row;
    do {
      const softF = v128.load(soft, F);
      const nodeF = v128.load(node + nodePart);
      let balance: v128;
      if (entropic) {
        const imbalance = f32x4.add(
          multiplyAdd(nodeShare, v128.load(node, DEPARTURE), v128.load(soft, DEPARTURE)),
          f32x4.add(
            f32x4.mul(belowShare, v128.load(below, DEPARTURE)),
            f32x4.mul(aboveShare, v128.load(above, DEPARTURE)),
          ),
        );
        const xi = lerp(v128.load(below, XI), v128.load(above, XI), fraction);
        const between = factorAt(xi, parentOnNode, betweenSign, fermions);
        balance = entropicBalance(softF, nodeF, between, imbalance);
      } else {
        const between = lerp(v128.load(below, F), v128.load(above, F), fraction);
        balance = linearBalance(
          softF,
          nodeF,
          between,
          parentOnNode,
          softSign,
          betweenSign,
          fermions,
        );
      }
      const flux = f32x4.mul(weight, balance);
      addTo(soft + DEPOSIT, flux);
      addTo(node + DEPOSIT, f32x4.mul(flux, nodeShare));
      addTo(below + DEPOSIT, f32x4.mul(flux, belowShare));
      addTo(above + DEPOSIT, f32x4.mul(flux, aboveShare));
      soft += CELL;
      node += CELL;
      below += CELL;
      above += CELL;
    } while (soft < end);
  }
}

/** Writes `scale` × the rate of `count` rays, at most 32, to the output. */
export function rateOfRays(firstRay: u32, count: u32, floor: f64, scale: f64): void {
  const at = layout();
  const vectors = (count + 3) >> 2;
  loadBlock(firstRay, vectors, floor);
  // Constant flags give each call a loop of its own.
  if (at.entropic) {
    react(0, at.bosonicCount, vectors, true, false);
    react(at.bosonicCount, at.reactionCount, vectors, true, true);
  } else {
    react(0, at.bosonicCount, vectors, false, false);
    react(at.bosonicCount, at.reactionCount, vectors, false, true);
  }
  for (let lane: u32 = 0; lane < count; lane++) {
    const deposits = at.block + (lane >> 2) * CELL + DEPOSIT + (lane & 3) * 4;
    storeRay(firstRay + lane, deposits, vectors * CELL, scale, 0);
  }
}
