// A program is recorded for two sizes of batch. What differs between the two graphs depends on
// the batch, and is computed in the model from the size of its input.
import type { onnx } from 'onnx-proto';
import { bytesOf } from '../arrays.js';
import type { Program } from './engine.js';
import type { Constant, Graph, GraphNode, Integers, Value } from './graph.js';
import { ELEMENT_TYPES } from './onnx-ops.js';
import { record } from './recorder.js';
import { requirePackage } from './tfjs.js';

/** Large enough not to broadcast, and to hold any slice that a program is likely to take. */
const BATCH = 61;
const IR_VERSION = 8;
const OPERATOR_SET = 18;
const ATTRIBUTE_TYPES = { int: 2, ints: 7 } as const;
const BATCH_SIZE = 'batch_size';

function encodeConstant({ name, shape, values }: Constant): onnx.ITensorProto {
  return { name, dims: shape, dataType: ELEMENT_TYPES.float32, rawData: bytesOf(values) };
}

function encodeIntegers(name: string, integers: readonly number[]): onnx.ITensorProto {
  const rawData = bytesOf(BigInt64Array.from(integers, BigInt));
  return { name, dims: [integers.length], dataType: ELEMENT_TYPES.int64, rawData };
}

function encodeNode(
  opType: string,
  input: string[],
  name: string,
  attributes: GraphNode['attributes'] = {},
): onnx.INodeProto {
  const attribute = Object.entries(attributes).map(([key, value]) =>
    typeof value === 'number'
      ? { name: key, type: ATTRIBUTE_TYPES.int, i: value }
      : { name: key, type: ATTRIBUTE_TYPES.ints, ints: [...value] },
  );
  return { opType, name, input, output: [name], attribute };
}

function encodeSignature(name: string, axes: readonly (number | string)[]): onnx.IValueInfoProto {
  const dim = axes.map((axis) =>
    typeof axis === 'number' ? { dimValue: axis } : { dimParam: axis },
  );
  return { name, type: { tensorType: { elemType: ELEMENT_TYPES.float32, shape: { dim } } } };
}

function encodeOutput({ name, shape }: Value, next: Value): onnx.IValueInfoProto {
  const axes = shape.map((size, axis) => {
    if (size === next.shape[axis]) return size;
    return size === BATCH ? 'batch' : `${name}_axis${axis}`;
  });
  return encodeSignature(name, axes);
}

function assertSameButForShapes(graph: Graph, next: Graph): void {
  const operators = ({ nodes }: Graph): string => nodes.map(({ op }) => op).join();
  const same =
    operators(graph) === operators(next) &&
    graph.constants.length === next.constants.length &&
    graph.constants.every(({ values }, at) =>
      bytesOf(values).equals(bytesOf(next.constants[at].values)),
    );
  if (!same) throw new Error('Only the shapes in a program may depend on the size of its batch.');
}

function encodeGraph(program: Program): onnx.IGraphProto {
  const graph = record(program, BATCH);
  const hasBatch = Object.values(program.inputs).some((shape) => shape.includes('batch'));
  const next = hasBatch ? record(program, BATCH + 1) : graph;
  assertSameButForShapes(graph, next);
  const live = graph.liveNames();
  const initializer = graph.constants.filter(({ name }) => live.has(name)).map(encodeConstant);
  const node: onnx.INodeProto[] = [];

  function addBatchSize(): void {
    if (node.some(({ name }) => name === BATCH_SIZE)) return;
    const [[name, shape]] = Object.entries(program.inputs).filter(([, s]) => s.includes('batch'));
    const start = shape.indexOf('batch');
    node.push(encodeNode('Shape', [name], BATCH_SIZE, { start, end: start + 1 }));
  }

  /** Integers that are linear in the size of the batch. */
  function addIntegers(name: string, op: string, { integers }: Integers, after: Integers): string {
    const slopes = integers.map((value, at) => after.integers[at] - value);
    const varying = slopes.filter((slope) => slope !== 0).length;
    if (varying === 0 || (varying === 1 && op === 'Reshape')) {
      const inferred = integers.map((value, at) => (slopes[at] ? -1 : value));
      initializer.push(encodeIntegers(name, inferred));
      return name;
    }
    addBatchSize();
    const offsets = integers.map((value, at) => value - slopes[at] * BATCH);
    initializer.push(
      encodeIntegers(`${name}_slope`, slopes),
      encodeIntegers(`${name}_offset`, offsets),
    );
    node.push(
      encodeNode('Mul', [`${name}_slope`, BATCH_SIZE], `${name}_scaled`),
      encodeNode('Add', [`${name}_scaled`, `${name}_offset`], name),
    );
    return name;
  }

  for (const [at, { op, inputs, attributes, output }] of graph.nodes.entries()) {
    if (!live.has(output.name)) continue;
    const names = inputs.map((input, slot) =>
      'name' in input
        ? input.name
        : addIntegers(`${output.name}_${slot}`, op, input, next.nodes[at].inputs[slot] as Integers),
    );
    node.push(encodeNode(op, names, output.name, attributes));
  }

  const input = Object.entries(program.inputs).map(([name, shape]) => encodeSignature(name, shape));
  const output = graph.outputs.map((value, at) => encodeOutput(value, next.outputs[at]));
  return { name: 'ektlab', node, initializer, input, output };
}

/** The ONNX model that computes `program`, for a batch of any size. */
export async function recordOnnx(
  program: Program,
  { description, metadata = {} }: { description?: string; metadata?: Record<string, string> } = {},
): Promise<Uint8Array> {
  const { ModelProto } = (requirePackage('onnx-proto') as { onnx: typeof onnx }).onnx;
  return ModelProto.encode({
    irVersion: IR_VERSION,
    opsetImport: [{ domain: '', version: OPERATOR_SET }],
    producerName: 'ektlab',
    docString: description,
    metadataProps: Object.entries(metadata).map(([key, value]) => ({ key, value })),
    graph: encodeGraph(program),
  }).finish();
}
