import { activate } from './activations';
import { allocate } from './buffers';
import { Activation } from './layout';
import { mad, ROW, rowAt } from './simd';

/**
 * Two to four rows of outputs from `inputs` rows. `weights` holds four biases, and then four weights
 * for each input. Gives the address past them. `count` is a constant, so the loop leaves out unused sums.
 */
// @inline
function units(count: i32, weights: usize, from: usize, inputs: i32, to: usize): usize {
  let a0 = v128.load32_splat(weights),
    b0 = a0;
  let a1 = v128.load32_splat(weights, 4),
    b1 = a1;
  let a2 = v128.load32_splat(weights, 8),
    b2 = a2;
  let a3 = v128.load32_splat(weights, 12),
    b3 = a3;
  const end = from + <usize>inputs * ROW;
  do {
    const a = v128.load(from);
    const b = v128.load(from, 16);
    let weight = v128.load32_splat(weights, 16);
    a0 = mad(a0, a, weight);
    b0 = mad(b0, b, weight);
    weight = v128.load32_splat(weights, 20);
    a1 = mad(a1, a, weight);
    b1 = mad(b1, b, weight);
    if (count > 2) {
      weight = v128.load32_splat(weights, 24);
      a2 = mad(a2, a, weight);
      b2 = mad(b2, b, weight);
    }
    if (count > 3) {
      weight = v128.load32_splat(weights, 28);
      a3 = mad(a3, a, weight);
      b3 = mad(b3, b, weight);
    }
    weights += 16;
    from += ROW;
  } while (from < end);
  v128.store(to, a0);
  v128.store(to, b0, 16);
  v128.store(to, a1, 32);
  v128.store(to, b1, 48);
  v128.store(to, a2, 64);
  v128.store(to, b2, 80);
  v128.store(to, a3, 96);
  v128.store(to, b3, 112);
  return weights + 16;
}

/** Fills the rows from `to` up to `end`. */
function multiply(weights: usize, from: usize, inputs: i32, to: usize, end: usize): void {
  for (; to + 3 * ROW < end; to += 4 * ROW) weights = units(4, weights, from, inputs, to);
  if (to + 2 * ROW < end) units(3, weights, from, inputs, to);
  else if (to < end) units(2, weights, from, inputs, to);
}

/** A dense layer from rows to rows, for one block of rays. Its weights start as zeros. */
export class Layer {
  /** Where its outputs go. They are padded to a multiple of four. */
  rows: usize;
  private weights: usize;

  constructor(
    /** It may be set to fewer than it was made with, before the weights are set. */
    public inputs: i32,
    public outputs: i32,
    private activation: Activation = Activation.none,
  ) {
    const padded = (outputs + 3) & ~3;
    this.rows = allocate(ROW * padded);
    this.weights = allocate(4 * (1 + inputs) * padded);
  }

  /** The inputs count from 1. Input 0 is the constant 1, so its weights are the biases. */
  @inline
  setWeight(input: i32, output: i32, value: f64): void {
    const place = 4 * ((1 + this.inputs) * (output >> 2) + input) + (output & 3);
    store<f32>(this.weights + 4 * place, <f32>value);
  }

  /** Takes its inputs from the rows at `from`, and gives `rows`. */
  @inline
  apply(from: usize): usize {
    const end = rowAt(this.rows, this.outputs);
    multiply(this.weights, from, this.inputs, this.rows, end);
    if (this.activation != Activation.none) activate(this.activation, this.rows, end);
    return this.rows;
  }
}
