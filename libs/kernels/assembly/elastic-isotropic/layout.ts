/** Within a transition, which has both lanes of each field side by side. */
export const FROM_CELL: u32 = 0;
export const TO_CELL: u32 = 4;
export const FROM_FRACTION: u32 = 16;
export const TO_FRACTION: u32 = 32;
export const WIDTH: u32 = 48;
export const TRANSITION: u32 = 64;

/** Within the flows of one kind of transition: U Δa, D Δa, and the net rate upwards. */
export const UP: u32 = 0;
export const DOWN: u32 = 16;
export const FLUX: u32 = 32;
export const FLOW: u32 = 48;

export let firstTransition: u32 = 0;
export let transitionCount: u32 = 0;

/** Sets the transitions that the other functions work on. */
export function select(transitions: u32, count: u32): void {
  firstTransition = transitions;
  transitionCount = count;
}

// @inline
export function plus(sum: v128, left: v128, right: v128): v128 {
  return f64x2.add(sum, f64x2.mul(left, right));
}
