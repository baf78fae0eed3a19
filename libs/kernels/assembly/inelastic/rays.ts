// ∂f/∂t from splitting and merging, for a block of rays, with one ray in each lane.
import { addTo, lerp, multiplyAdd } from '../lanes';
import { entropicBalance, linearBalance } from './balance';
import { CELL, DEPARTURE, DEPOSIT, F, loadBlock, storeRay, XI } from './block';
import { layout, reactionAt } from './layout';

// @inline
function react(vectors: u32, entropic: bool): void {
  const at = layout();
  const row = vectors * CELL;
  const block = at.block;
  for (let index: u32 = 0; index < at.reactionCount; index++) {
    const reaction = reactionAt(index);
    const weight = v128.load32_splat(at.weights + index * 4);
    const fraction = f32x4.splat(reaction.fraction);
    const parentOnNode = f32x4.splat(reaction.parentOnNode);
    const nodeShare = f32x4.splat(reaction.nodeShare);
    const belowShare = f32x4.splat(reaction.belowShare);
    const aboveShare = f32x4.splat(reaction.aboveShare);
    let soft = block + reaction.soft * row;
    let node = block + reaction.node * row;
    let below = block + reaction.below * row;
    let above = below + row;
    const end = soft + row;
    do {
      const softF = v128.load(soft, F);
      const nodeF = v128.load(node, F);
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
        balance = entropicBalance(softF, nodeF, xi, imbalance, parentOnNode);
      } else {
        const between = lerp(v128.load(below, F), v128.load(above, F), fraction);
        balance = linearBalance(softF, nodeF, between, parentOnNode);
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
  if (at.entropic) react(vectors, true);
  else react(vectors, false);
  for (let lane: u32 = 0; lane < count; lane++) {
    const deposits = at.block + (lane >> 2) * CELL + DEPOSIT + (lane & 3) * 4;
    storeRay(firstRay + lane, deposits, vectors * CELL, scale, 0);
  }
}
