// tfjs-core has the tape for reverse differentiation, but leaves the ops' gradients to the layers
// package. These are those that programs need, in ops that every engine has.
import type { Tensor } from '@tensorflow/tfjs-core';
import type { Tf } from './engine.js';

type Attributes = Record<string, never>;
/** The gradient for each input of a kernel, by its name there. `dy` is that of the result. */
type Rule = (dy: Tensor, inputs: Tensor[], attributes: Attributes) => Record<string, () => Tensor>;

const BINARY = ['Add', 'Sub', 'Multiply', 'RealDiv', 'Minimum', 'Maximum', 'BatchMatMul'];

function rulesOf(tf: Tf): Record<string, Rule> {
  /** Undoes broadcasting. */
  function summedTo({ shape }: Tensor, gradient: Tensor): Tensor {
    const axes = tf.broadcast_util.getReductionAxes(shape, gradient.shape);
    return tf.reshape(axes.length ? tf.sum(gradient, axes) : gradient, shape);
  }
  type Part = (dy: Tensor, a: Tensor, b: Tensor) => Tensor;
  const binary =
    (forA: Part, forB: Part): Rule =>
    (dy, [a, b]) => ({
      a: () => summedTo(a, forA(dy, a, b)),
      b: () => summedTo(b, forB(dy, a, b)),
    });
  const unary =
    (slope: (x: Tensor) => Tensor): Rule =>
    (dy, [x]) => ({ x: () => tf.mul(dy, slope(x)) });
  const same: Part = (dy) => dy;
  const whereLess: Part = (dy, a, b) => tf.mul(dy, tf.step(tf.sub(b, a)));
  const whereMore: Part = (dy, a, b) => whereLess(dy, b, a);
  const flipped = (x: Tensor): Tensor =>
    tf.transpose(x, [...Array(x.rank - 2).keys(), x.rank - 1, x.rank - 2]);

  return {
    Add: binary(same, same),
    Sub: binary(same, (dy) => tf.neg(dy)),
    Multiply: binary(
      (dy, _, b) => tf.mul(dy, b),
      (dy, a) => tf.mul(dy, a),
    ),
    RealDiv: binary(
      (dy, _, b) => tf.div(dy, b),
      (dy, a, b) => tf.neg(tf.div(tf.mul(dy, a), tf.square(b))),
    ),
    Minimum: binary(whereLess, whereMore),
    Maximum: binary(whereMore, whereLess),
    /** Without the flags for transposes. */
    BatchMatMul: binary(
      (dy, _, b) => tf.matMul(dy, flipped(b)),
      (dy, a) => tf.matMul(flipped(a), dy),
    ),
    Identity: (dy) => ({ x: () => dy }),
    Neg: (dy) => ({ x: () => tf.neg(dy) }),
    Exp: unary((x) => tf.exp(x)),
    ClipByValue: (dy, [x], { clipValueMin, clipValueMax }) => ({
      x: () => tf.mul(dy, tf.step(tf.mul(tf.sub(x, clipValueMin), tf.sub(clipValueMax, x)))),
    }),
    Square: unary((x) => tf.mul(x, 2)),
    Sqrt: unary((x) => tf.div(0.5, tf.sqrt(x))),
    Log: unary((x) => tf.div(1, x)),
    Relu: unary((x) => tf.step(x)),
    Sigmoid: unary((x) => ((gate) => tf.sub(gate, tf.square(gate)))(tf.sigmoid(x))),
    Tanh: unary((x) => tf.sub(1, tf.square(tf.tanh(x)))),
    Elu: unary((x) => tf.exp(tf.minimum(x, 0))),
    Erf: unary((x) => tf.mul(tf.exp(tf.neg(tf.square(x))), 2 / Math.sqrt(Math.PI))),
    Reshape: (dy, [x]) => ({ x: () => tf.reshape(dy, x.shape) }),
    Transpose: (dy, [x], { perm }) => ({
      x: () =>
        tf.transpose(
          dy,
          x.shape.map((_, axis) => (perm as number[]).indexOf(axis)),
        ),
    }),
    Sum: (dy, [x], { axis }) => {
      const kept = tf.backend_util.expandShapeToKeepDim(
        dy.shape,
        tf.util.parseAxisParam(axis, x.shape),
      );
      return {
        x: () => tf.add(tf.reshape(dy, dy.rank === x.rank ? dy.shape : kept), tf.zeros(x.shape)),
      };
    },
    Slice: (dy, [x], { begin, size }) => {
      const [starts] = tf.slice_util.parseSliceParams(x, begin, size);
      const padded = (part: Tensor, start: number, axis: number): Tensor => {
        const zeros = (length: number): Tensor[] =>
          length ? [tf.zeros(part.shape.with(axis, length))] : [];
        const parts = [...zeros(start), part, ...zeros(x.shape[axis] - start - part.shape[axis])];
        return parts.length > 1 ? tf.concat(parts, axis) : part;
      };
      return { x: () => starts.reduce(padded, dy) };
    },
    Concat: (dy, parts, { axis }) => {
      const origin = dy.shape.map(() => 0);
      let end = 0;
      const slices = parts.map(({ shape }) => {
        const begin = origin.with(axis, end);
        end += shape[axis];
        return () => tf.slice(dy, begin, shape);
      });
      return { ...slices } as never;
    },
  };
}

/** Which inputs the tape keeps for a rule. Only a list of inputs may be saved as a whole. */
function savedOf(kernel: string): { saveAllInputs: true } | { inputsToSave: string[] } {
  if (kernel === 'Concat') return { saveAllInputs: true };
  return { inputsToSave: BINARY.includes(kernel) ? ['a', 'b'] : ['x'] };
}

/** The gradient of Σ `cotangent` × `compute(…inputs)` for each input. No shape may have a batch axis. */
export function pullBack(
  tf: Tf,
  compute: (...inputs: Tensor[]) => Tensor,
  inputs: Tensor[],
  cotangent: Tensor,
): Tensor[] {
  for (const [kernelName, rule] of Object.entries(rulesOf(tf))) {
    if (tf.getGradient(kernelName)) continue;
    tf.registerGradient({ kernelName, ...savedOf(kernelName), gradFunc: rule as never });
  }
  return tf.grads(compute)(inputs, cotangent);
}
