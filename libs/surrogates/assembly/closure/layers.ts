import { activate } from './activations';
import { allocate } from './buffers';
import { Activation } from './layout';
import { mad } from './simd';

/** A layer of the cell network makes this many outputs at once. */
const AT_ONCE = 16;

/** A dense layer. The host writes its biases, and then its weights as [input][output]. */
export class Layer {
  biases: usize;
  weights: usize;
  /** The bytes from one input's weights to the next one's. */
  line: usize;
  /** Where `applyToCell` puts its outputs. */
  values: usize;

  constructor(
    public inputs: i32,
    public outputs: i32,
    public activation: Activation,
  ) {
    this.line = 4 * outputs;
    this.biases = allocate(this.line * (1 + inputs));
    this.weights = this.biases + this.line;
    this.values = allocate(this.line);
  }

  /** Takes one vector of inputs, and gives `values`. */
  applyToCell(from: usize): usize {
    const line = this.line;
    const last = from + 4 * this.inputs;
    for (let offset: usize = 0; offset < line; offset += 4 * AT_ONCE) {
      let weights = this.biases + offset;
      let a = v128.load(weights);
      let b = v128.load(weights, 16);
      let c = v128.load(weights, 32);
      let d = v128.load(weights, 48);
      let at = from;
      do {
        const value = v128.load32_splat(at);
        weights += line;
        a = mad(a, value, v128.load(weights));
        b = mad(b, value, v128.load(weights, 16));
        c = mad(c, value, v128.load(weights, 32));
        d = mad(d, value, v128.load(weights, 48));
      } while ((at += 4) < last);
      const to = this.values + offset;
      v128.store(to, a);
      v128.store(to, b, 16);
      v128.store(to, c, 32);
      v128.store(to, d, 48);
    }
    if (this.activation != Activation.none) {
      activate(this.activation, this.values, line, this.values, false);
    }
    return this.values;
  }
}
