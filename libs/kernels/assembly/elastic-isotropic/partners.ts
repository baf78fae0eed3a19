// The integral over the partner, by running sums, among the one or two kinds of an exchange. The
// kinds' flows lie one after the other. A particle goes up when its partner comes down, and down
// when its partner goes up, so each sum is taken over both U and D.
import { DOWN, FLOW, FLUX, plus, transitionCount, UP } from './layout';

/** The fixed part of a series is yⁿ and v, and then each coupling's coefficients of v, v² and v³. */
const LEADING_POWER: u32 = 0;
const VARIABLE: u32 = 16;
const CONTACTS: u32 = 32;
const CONTACT: u32 = 48;

/** The screened part is each coupling's coefficients of yⁿ and of 1. */
const WEIGHTS: u32 = 32;

// @inline
function fluxOf(own: u32, partnersUp: v128, partnersDown: v128): v128 {
  const rising = f64x2.mul(v128.load(own, UP), partnersDown);
  return f64x2.sub(rising, f64x2.mul(v128.load(own, DOWN), partnersUp));
}

/** Sets the flux of each a of one `kind` to that with all partners b ≤ a. There y is a's own. */
// @inline
function sumOverSofter(kinds: u32, kind: u32, fixed: u32, screened: u32, flows: u32): void {
  const step = transitionCount * FLOW;
  const zero = f64x2.splat(0);
  let upN = zero,
    up0 = zero,
    up1 = zero,
    up2 = zero,
    up3 = zero;
  let downN = zero,
    down0 = zero,
    down1 = zero,
    down2 = zero,
    down3 = zero;
  const end = flows + step;
  for (; flows < end; flows += FLOW) {
    let other: u32 = 0;
    do {
      const up = v128.load(flows + other * step, UP);
      const down = v128.load(flows + other * step, DOWN);
      let term = v128.load(screened + (kind + other) * WEIGHTS);
      upN = plus(upN, up, term);
      downN = plus(downN, down, term);
      term = v128.load(screened + (kind + other) * WEIGHTS, 16);
      up0 = plus(up0, up, term);
      down0 = plus(down0, down, term);
      term = v128.load(fixed + (kind + other) * CONTACT, CONTACTS);
      up1 = plus(up1, up, term);
      down1 = plus(down1, down, term);
      term = v128.load(fixed + (kind + other) * CONTACT, CONTACTS + 16);
      up2 = plus(up2, up, term);
      down2 = plus(down2, down, term);
      term = v128.load(fixed + (kind + other) * CONTACT, CONTACTS + 32);
      up3 = plus(up3, up, term);
      down3 = plus(down3, down, term);
    } while (++other < kinds);
    const v = v128.load(fixed, VARIABLE);
    const leading = v128.load(fixed, LEADING_POWER);
    const ups = plus(plus(up0, v, plus(up1, v, plus(up2, v, up3))), upN, leading);
    const downs = plus(plus(down0, v, plus(down1, v, plus(down2, v, down3))), downN, leading);
    v128.store(flows + kind * step, fluxOf(flows + kind * step, ups, downs), FLUX);
    screened += (2 * kinds - 1) * WEIGHTS;
    fixed += CONTACTS + (2 * kinds - 1) * CONTACT;
  }
}

// @inline
function seriesAt(
  weights: u32,
  contact: u32,
  n: v128,
  s0: v128,
  s1: v128,
  s2: v128,
  s3: v128,
): v128 {
  let sum = plus(f64x2.mul(n, v128.load(weights)), s0, v128.load(weights, 16));
  sum = plus(sum, s1, v128.load(contact, CONTACTS));
  sum = plus(sum, s2, v128.load(contact, CONTACTS + 16));
  return plus(sum, s3, v128.load(contact, CONTACTS + 32));
}

/** Adds to every a its flux with the partners b > a of one `kind`. There the coefficients are a's own. */
// @inline
function sumOverHarder(kinds: u32, kind: u32, fixed: u32, screened: u32, flows: u32): void {
  const step = transitionCount * FLOW;
  const zero = f64x2.splat(0);
  let upN = zero,
    up0 = zero,
    up1 = zero,
    up2 = zero,
    up3 = zero;
  let downN = zero,
    down0 = zero,
    down1 = zero,
    down2 = zero,
    down3 = zero;
  screened += transitionCount * (2 * kinds - 1) * WEIGHTS;
  fixed += transitionCount * (CONTACTS + (2 * kinds - 1) * CONTACT);
  for (let at = flows + step; at > flows;) {
    at -= FLOW;
    screened -= (2 * kinds - 1) * WEIGHTS;
    fixed -= CONTACTS + (2 * kinds - 1) * CONTACT;
    let other: u32 = 0;
    do {
      const weights = screened + (kind + other) * WEIGHTS;
      const contact = fixed + (kind + other) * CONTACT;
      const ups = seriesAt(weights, contact, upN, up0, up1, up2, up3);
      const downs = seriesAt(weights, contact, downN, down0, down1, down2, down3);
      const own = at + other * step;
      v128.store(own, f64x2.add(v128.load(own, FLUX), fluxOf(own, ups, downs)), FLUX);
    } while (++other < kinds);
    const v = v128.load(fixed, VARIABLE);
    const leading = v128.load(fixed, LEADING_POWER);
    let up = v128.load(at + kind * step, UP);
    upN = plus(upN, up, leading);
    up0 = f64x2.add(up0, up);
    up1 = f64x2.add(up1, (up = f64x2.mul(up, v)));
    up2 = f64x2.add(up2, (up = f64x2.mul(up, v)));
    up3 = plus(up3, up, v);
    let down = v128.load(at + kind * step, DOWN);
    downN = plus(downN, down, leading);
    down0 = f64x2.add(down0, down);
    down1 = f64x2.add(down1, (down = f64x2.mul(down, v)));
    down2 = f64x2.add(down2, (down = f64x2.mul(down, v)));
    down3 = plus(down3, down, v);
  }
}

/** Gives the `flows` of every kind their flux. Constant counts let the compiler drop the inner loops. */
export function scatter(kinds: u32, fixed: u32, screened: u32, flows: u32): void {
  if (kinds == 1) {
    sumOverSofter(1, 0, fixed, screened, flows);
    sumOverHarder(1, 0, fixed, screened, flows);
  } else {
    sumOverSofter(2, 0, fixed, screened, flows);
    sumOverSofter(2, 1, fixed, screened, flows);
    sumOverHarder(2, 0, fixed, screened, flows);
    sumOverHarder(2, 1, fixed, screened, flows);
  }
}
