// Scatters the two sides of a batch off each other. Functions that take a count are inlined with
// literal ones, so that their loops hold only the terms that there are.
import { multiplyAdd } from '../lanes';
import { GLUON_EXCHANGE, KINDS, QUARK_EXCHANGE } from './couplings';
import { species } from './grid';
import { ENERGY } from './legs';
import {
  BOTH_QUARKS,
  CROSSED,
  DIAGONAL,
  EACH_QUARK,
  FORM,
  FORMS,
  HARMONICS,
  REMAINDERS,
  rotation,
} from './matrix-element';
import { PER_LEG, PER_SIDE } from './memory';
import { BOTH, FACTORS, occupy } from './occupancy';
import { loadLeg, ofLegs, overLegs, storeLeg, vectorAt, VECTORS } from './vectors';

/** For each kind, every leg's net rate upward. */
const FLOWS = memory.data(KINDS * VECTORS, 64);

/**
 * For up and then for excess, the sums over a side with the form applied: that of 1, those of five
 * harmonics, and what is added for a leg whose lower end is a quark.
 */
const SUMS = memory.data(2 * 7 * 16, 16);
const EXCESS_SUMS = SUMS + 7 * 16;
const FOR_QUARKS: i32 = 6 * 16;

// @inline
function harmonicsOf(exchange: i32): usize {
  return exchange == GLUON_EXCHANGE ? HARMONICS : ENERGY;
}

/** On an axial grid a leg at −ψ meets the same cells as at ψ, so the harmonics in sin ψ average out. */
// @inline
function harmonicCount<T>(exchange: i32): i32 {
  if (sizeof<T>() == 4) return exchange == GLUON_EXCHANGE ? 5 : 3;
  return exchange == GLUON_EXCHANGE ? 3 : 2;
}

// @inline
function entry(exchange: i32, at: i32): v128 {
  return v128.load32_splat(FORMS + FORM * exchange + at);
}

// @inline
function storeSum<T>(exchange: i32, harmonic: i32, sum: v128, sums: usize): void {
  if (harmonic > harmonicCount<T>(exchange)) return;
  const diagonal = entry(exchange, DIAGONAL + 4 * harmonic);
  v128.store(sums + 16 * harmonic, f32x4.mul(overLegs<T>(sum), diagonal));
}

/** Sums one factor over the legs from byte `side` on, and over the exchange's kinds. */
// @inline
function sumSide<T>(exchange: i32, kinds: i32, factors: usize, side: usize, sums: usize): void {
  const count = harmonicCount<T>(exchange);
  let plain = f32x4.splat(0);
  let quarks = plain;
  let sum1 = plain;
  let sum2 = plain;
  let sum3 = plain;
  let sum4 = plain;
  let sum5 = plain;
  let factor = factors + 2 * exchange * BOTH + vectorAt<T>(side);
  let at = harmonicsOf(exchange) + side;
  const end = at + PER_SIDE;
  do {
    let value = v128.load(factor);
    if (kinds > 1) {
      const quark = v128.load(factor, BOTH);
      quarks = f32x4.add(quark, quarks);
      value = f32x4.add(quark, value);
    }
    plain = f32x4.add(value, plain);
    sum1 = multiplyAdd(value, ofLegs<T>(at), sum1);
    sum2 = multiplyAdd(value, ofLegs<T>(at + PER_LEG), sum2);
    if (count > 2) sum3 = multiplyAdd(value, ofLegs<T>(at + 2 * PER_LEG), sum3);
    if (count > 3) sum4 = multiplyAdd(value, ofLegs<T>(at + 3 * PER_LEG), sum4);
    if (count > 4) sum5 = multiplyAdd(value, ofLegs<T>(at + 4 * PER_LEG), sum5);
    factor += 16;
    at += sizeof<T>();
  } while (at < end);

  plain = overLegs<T>(plain);
  sum1 = overLegs<T>(sum1);
  const crossed = entry(exchange, CROSSED);
  let constant = multiplyAdd(entry(exchange, DIAGONAL), plain, f32x4.mul(crossed, sum1));
  if (kinds > 1) {
    quarks = overLegs<T>(quarks);
    const each = entry(exchange, EACH_QUARK);
    const both = f32x4.mul(entry(exchange, BOTH_QUARKS), quarks);
    constant = multiplyAdd(each, quarks, constant);
    v128.store(sums, multiplyAdd(each, plain, both), FOR_QUARKS);
  }
  v128.store(sums, constant);
  v128.store(sums, multiplyAdd(entry(exchange, DIAGONAL + 4), sum1, f32x4.mul(crossed, plain)), 16);
  storeSum<T>(exchange, 2, sum2, sums);
  storeSum<T>(exchange, 3, sum3, sums);
  storeSum<T>(exchange, 4, sum4, sums);
  storeSum<T>(exchange, 5, sum5, sums);
}

/** The net rate of the legs with the factors at `factor`, against partners with these. */
// @inline
function netRate(factor: usize, up: v128, excess: v128): v128 {
  return f32x4.sub(f32x4.mul(v128.load(factor), excess), f32x4.mul(v128.load(factor, VECTORS), up));
}

/** The net rates of the legs from byte `side` on, against SUMS. */
// @inline
function flowSide<T>(exchange: i32, kinds: i32, side: usize): void {
  const count = harmonicCount<T>(exchange);
  const up0 = v128.load(SUMS);
  const up1 = v128.load(SUMS, 16);
  const up2 = v128.load(SUMS, 32);
  const up3 = v128.load(SUMS, 48);
  const up4 = v128.load(SUMS, 64);
  const up5 = v128.load(SUMS, 80);
  const excess0 = v128.load(EXCESS_SUMS);
  const excess1 = v128.load(EXCESS_SUMS, 16);
  const excess2 = v128.load(EXCESS_SUMS, 32);
  const excess3 = v128.load(EXCESS_SUMS, 48);
  const excess4 = v128.load(EXCESS_SUMS, 64);
  const excess5 = v128.load(EXCESS_SUMS, 80);
  let vector = vectorAt<T>(side);
  let at = harmonicsOf(exchange) + side;
  const end = at + PER_SIDE;
  do {
    let harmonic = ofLegs<T>(at);
    let up = multiplyAdd(harmonic, up1, up0);
    let excess = multiplyAdd(harmonic, excess1, excess0);
    harmonic = ofLegs<T>(at + PER_LEG);
    up = multiplyAdd(harmonic, up2, up);
    excess = multiplyAdd(harmonic, excess2, excess);
    if (count > 2) {
      harmonic = ofLegs<T>(at + 2 * PER_LEG);
      up = multiplyAdd(harmonic, up3, up);
      excess = multiplyAdd(harmonic, excess3, excess);
    }
    if (count > 3) {
      harmonic = ofLegs<T>(at + 3 * PER_LEG);
      up = multiplyAdd(harmonic, up4, up);
      excess = multiplyAdd(harmonic, excess4, excess);
      harmonic = ofLegs<T>(at + 4 * PER_LEG);
      up = multiplyAdd(harmonic, up5, up);
      excess = multiplyAdd(harmonic, excess5, excess);
    }
    const factor = FACTORS + 2 * exchange * BOTH + vector;
    const flow = FLOWS + 2 * exchange * VECTORS + vector;
    v128.store(flow, netRate(factor, up, excess));
    if (kinds > 1) {
      up = f32x4.add(up, v128.load(SUMS, FOR_QUARKS));
      excess = f32x4.add(excess, v128.load(EXCESS_SUMS, FOR_QUARKS));
      v128.store(flow, netRate(factor + BOTH, up, excess), VECTORS);
    }
    vector += 16;
    at += sizeof<T>();
  } while (at < end);
}

/** The part of an exchange that factorises: every leg with all the legs of the other side. */
// @inline
function scatterAll<T>(exchange: i32, kinds: i32): void {
  for (let side: usize = 0; side < usize(PER_LEG); side += PER_SIDE) {
    sumSide<T>(exchange, kinds, FACTORS, PER_SIDE - side, SUMS);
    sumSide<T>(exchange, kinds, FACTORS + VECTORS, PER_SIDE - side, EXCESS_SUMS);
    flowSide<T>(exchange, kinds, side);
  }
}

/** The rest, for the legs of kind `own` on the first side, each with one partner of kind `other`. */
// @inline
function scatterPartners<T>(own: i32, other: i32): void {
  const remainders = REMAINDERS + (own + other - (own >> 1)) * PER_SIDE;
  const shift = usize(4 * rotation);
  for (let at: usize = 0; at < usize(PER_SIDE); at += 4) {
    const first = vectorAt<T>(at);
    const second = vectorAt<T>(PER_SIDE + ((at + shift) & (PER_SIDE - 1)));
    const ours = FACTORS + own * BOTH + first;
    const theirs = FACTORS + other * BOTH + second;
    const net = f32x4.sub(
      f32x4.mul(loadLeg<T>(ours), loadLeg<T>(theirs + VECTORS)),
      f32x4.mul(loadLeg<T>(ours + VECTORS), loadLeg<T>(theirs)),
    );
    const flow = f32x4.mul(net, v128.load32_splat(remainders + at));
    const rising = FLOWS + own * VECTORS + first;
    const falling = FLOWS + other * VECTORS + second;
    storeLeg<T>(rising, f32x4.add(loadLeg<T>(rising), flow));
    storeLeg<T>(falling, f32x4.sub(loadLeg<T>(falling), flow));
  }
}

/** Finds the net rates from the interpolated `values`, which are vectors as [species][point]. */
export function collide<T>(values: usize): void {
  if (species == 1) {
    occupy<T>(values, 1);
    scatterAll<T>(GLUON_EXCHANGE, 1);
  } else {
    occupy<T>(values, 2);
    scatterAll<T>(GLUON_EXCHANGE, 2);
    scatterAll<T>(QUARK_EXCHANGE, 2);
    scatterPartners<T>(0, 1);
    scatterPartners<T>(1, 0);
    scatterPartners<T>(1, 1);
    // q g → g q, which joins the kinds 2 with 2 and 3 with 3, has no terms in y.
    scatterPartners<T>(2, 3);
    scatterPartners<T>(3, 2);
  }
  scatterPartners<T>(0, 0);
}

/** What the legs at byte `vector` take from end 0, or bring to end 1, of one of `count` species. */
// @inline
export function flowAt(own: i32, end: i32, vector: usize, count: i32): v128 {
  const kept = v128.load(FLOWS + own * VECTORS + vector);
  if (count == 1) return kept;
  return f32x4.add(kept, v128.load(FLOWS + (2 + (own ^ end)) * VECTORS + vector));
}
