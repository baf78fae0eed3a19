// The kernels of TensorFlow.js that ektlab's programs use, as operators of ONNX's set 18, each with
// the shape of its result. Recording any other fails, and names it.
import type * as tfjs from '@tensorflow/tfjs-core';
import type { Graph, Value } from './graph.js';
import { loadTf } from './tfjs.js';

type Inputs = Record<string, Value>;

/** `inputs` and `attributes` have the names that the kernel gives them. */
type Translation = (graph: Graph, inputs: Inputs, attributes: never) => Value;

/** ONNX's codes for the types of elements. */
export const ELEMENT_TYPES = { float32: 1, int64: 7, float64: 11 } as const;

function broadcast(a: number[], b: number[]): number[] {
  return loadTf().backend_util.assertAndGetBroadcastShape(a, b);
}

function axesOf(axis: number | number[], { shape }: Value): number[] {
  return loadTf().util.parseAxisParam(axis, shape);
}

function apply(graph: Graph, op: string, x: Value, ...scalars: number[]): Value {
  return graph.add(op, [x, ...scalars.map((value) => graph.scalar(value))], x.shape);
}

function unary(op: string): Translation {
  return (graph, { x }) => apply(graph, op, x);
}

function binary(op: string): Translation {
  return (graph, { a, b }) => graph.add(op, [a, b], broadcast(a.shape, b.shape));
}

function reduction(op: string): Translation {
  return (graph, { x }, attributes: tfjs.SumAttrs & { reductionIndices?: number[] }) => {
    const axes = axesOf(attributes.reductionIndices ?? attributes.axis, x);
    const kept = attributes.keepDims ? [1] : [];
    const shape = x.shape.flatMap((size, axis) => (axes.includes(axis) ? kept : [size]));
    return graph.add(op, [x, { integers: axes }], shape, { keepdims: kept.length });
  };
}

function cast(graph: Graph, x: Value, type: keyof typeof ELEMENT_TYPES): Value {
  return graph.add('Cast', [x], x.shape, { to: ELEMENT_TYPES[type] });
}

function filledLike(value: number): Translation {
  return (graph, { x: { shape } }) =>
    graph.add('Expand', [graph.scalar(value), { integers: shape }], shape);
}

function reshape(graph: Graph, { x }: Inputs, attributes: tfjs.ReshapeAttrs): Value {
  const { util } = loadTf();
  const shape = util.inferFromImplicitShape(attributes.shape, util.sizeFromShape(x.shape));
  return graph.add('Reshape', [x, { integers: shape }], shape);
}

function transpose(graph: Graph, { x }: Inputs, { perm }: tfjs.TransposeAttrs): Value {
  const shape = perm.map((axis) => x.shape[axis]);
  return graph.add('Transpose', [x], shape, { perm });
}

/** The matrix of which `x` is the transpose, if it was made so. */
function transposedFrom(graph: Graph, x: Value): Value | undefined {
  const node = graph.nodes.findLast(({ output }) => output === x);
  const swapped = node?.op === 'Transpose' && String(node.attributes.perm) === '1,0';
  return swapped ? (node.inputs[0] as Value) : undefined;
}

function matMul(graph: Graph, { a, b }: Inputs, attributes: tfjs.BatchMatMulAttrs): Value {
  if (attributes.transposeA || attributes.transposeB) throw new Error('Use tf.transpose.');
  if (a.shape.at(-1) !== b.shape.at(-2)) {
    throw new Error(`Cannot multiply matrices of shapes [${a.shape}] and [${b.shape}].`);
  }
  const outer = broadcast(a.shape.slice(0, -2), b.shape.slice(0, -2));
  const shape = [...outer, ...a.shape.slice(-2, -1), ...b.shape.slice(-1)];
  const [fromA, fromB] = [a, b].map((x) => transposedFrom(graph, x));
  if (outer.length || !(fromA ?? fromB)) return graph.add('MatMul', [a, b], shape);
  // Gemm reads a transposed matrix in place.
  const flags = { transA: fromA ? 1 : 0, transB: fromB ? 1 : 0 };
  return graph.add('Gemm', [fromA ?? a, fromB ?? b], shape, flags);
}

/** ONNX clamps the end of a slice to its axis, so this end holds for a batch of any size. */
const TO_THE_END = 2 ** 31 - 1;

function slice(graph: Graph, { x }: Inputs, { begin, size }: tfjs.SliceAttrs): Value {
  const [starts, shape] = loadTf().slice_util.parseSliceParams(x as never, begin, size);
  const ends = starts.map((start, axis) => start + shape[axis]);
  const open = ends.map((end, axis) => (end === x.shape[axis] ? TO_THE_END : end));
  return graph.add('Slice', [x, { integers: starts }, { integers: open }], shape);
}

function concat(graph: Graph, inputs: Inputs, attributes: tfjs.ConcatAttrs): Value {
  const parts = Object.values(inputs);
  const [axis] = axesOf(attributes.axis, parts[0]);
  const size = parts.reduce((sum, { shape }) => sum + shape[axis], 0);
  return graph.add('Concat', parts, parts[0].shape.with(axis, size), { axis });
}

function step(graph: Graph, { x }: Inputs, { alpha }: tfjs.StepAttrs): Value {
  if (alpha !== 0) throw new Error('Cannot record a leaky step.');
  return cast(graph, apply(graph, 'Greater', x, 0), 'float32');
}

/** ONNX has no log1p or expm1. Double precision keeps their digits for arguments down to 1e-9. */
function inDouble(graph: Graph, x: Value, compute: (x: Value, one: Value) => Value): Value {
  const [wide, one] = [x, graph.scalar(1)].map((value) => cast(graph, value, 'float64'));
  return cast(graph, compute(wide, one), 'float32');
}

const SAME_NAME = 'Abs Elu Erf Exp Identity Log Neg Reciprocal Relu Sigmoid Sqrt Tanh';

export const TRANSLATIONS: Readonly<Record<string, Translation>> = {
  ...Object.fromEntries(SAME_NAME.split(' ').map((op) => [op, unary(op)])),
  Square: (graph, { x }) => graph.add('Mul', [x, x], x.shape),
  Log1p: (graph, { x }) =>
    inDouble(graph, x, (wide, one) => apply(graph, 'Log', graph.add('Add', [wide, one], x.shape))),
  Expm1: (graph, { x }) =>
    inDouble(graph, x, (wide, one) => graph.add('Sub', [apply(graph, 'Exp', wide), one], x.shape)),
  Step: step,
  ClipByValue: (graph, { x }, { clipValueMin, clipValueMax }: tfjs.ClipByValueAttrs) =>
    apply(graph, 'Clip', x, clipValueMin, clipValueMax),

  Add: binary('Add'),
  Sub: binary('Sub'),
  Multiply: binary('Mul'),
  RealDiv: binary('Div'),
  Maximum: binary('Max'),
  Minimum: binary('Min'),

  Sum: reduction('ReduceSum'),
  Max: reduction('ReduceMax'),
  BatchMatMul: matMul,

  Reshape: reshape,
  Transpose: transpose,
  Concat: concat,
  Slice: slice,
  ZerosLike: filledLike(0),
  OnesLike: filledLike(1),
};
