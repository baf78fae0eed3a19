import { describe, expect, it } from 'vitest';
import { randomValues } from '../network/testing/reference.js';
import type { Program } from './engine.js';
import { loadEngine } from './load.js';
import { recordOnnx } from './onnx-model.js';
import { requirePackage } from './tfjs.js';

const program = (compute): Program => ({
  inputs: { x: ['batch', 6] },
  compute: (tf, { x }) => ({ y: compute(tf, x) }),
});
const positive = (tf, x) => tf.add(tf.abs(x), 0.1);
const constant = (tf, ...shape) =>
  tf.tensor(
    randomValues(
      shape.reduce((a, b) => a * b),
      'constant',
    ),
    shape,
  );
const each = (names, compute) =>
  names.split(' ').map((name) => [name, (tf, x) => compute(tf, x, tf[name])]);

const CASES = [
  ...each('abs elu erf exp expm1 neg relu sigmoid square step tanh', (tf, x, op) => op(x)),
  ...each('clone zerosLike onesLike transpose', (tf, x, op) => op(x)),
  ...each('log log1p reciprocal sqrt', (tf, x, op) => op(positive(tf, x))),
  ...each('add sub mul div maximum minimum', (tf, x, op) => op(positive(tf, x), constant(tf, 6))),
  ...each('sum max', (tf, x, op) => tf.add(tf.add(op(x), op(x, 0)), op(x, -1, true))),
  ...Object.entries({
    clipByValue: (tf, x) => tf.clipByValue(x, -0.2, 0.4),
    'matMul of transposes': (tf, x) => tf.matMul(tf.matMul(tf.transpose(x), x), tf.transpose(x)),
    'matMul over a stack': (tf, x) => tf.matMul(constant(tf, 4, 3), tf.reshape(x, [-1, 3, 2])),
    'a batch folded into rows': (tf, x) =>
      tf.reshape(tf.transpose(tf.reshape(x, [-1, 2])), [2, -1, 3]),
    'two axes that grow with the batch': (tf, x) =>
      tf.reshape(tf.matMul(x, tf.transpose(x)), [x.shape[0], 1, x.shape[0]]),
    'a transpose of three axes': (tf, x) => tf.transpose(tf.reshape(x, [-1, 2, 3]), [2, 0, 1]),
    'concat and slice': (tf, x) =>
      tf.concat([tf.slice(x, [0, 4], [-1, 2]), x, tf.slice(x, [0, 1], [-1, 1])], 1),
    'the last row': (tf, x) => tf.slice(x, [x.shape[0] - 1, 0], [1, -1]),
  }),
];

describe('a recorded program', () => {
  it.each(CASES)('computes what TensorFlow.js does, for any batch: %s', async (_, compute) => {
    const [recorded, eager] = await Promise.all(
      ['onnx', 'wasm'].map(async (name) => (await loadEngine(name)).compile(program(compute))),
    );
    for (const rows of [1, 5]) {
      const x = randomValues(6 * rows, rows);
      const expected = [...(await eager.run({ x })).y].map((value) => expect.closeTo(value, 4));
      expect([...(await recorded.run({ x })).y]).toEqual(expected);
    }
    await recorded.close();
  });

  it.each(['log1p', 'expm1'])('keeps the digits of %s at a tiny argument', async (op) => {
    const recorded = await (await loadEngine('onnx')).compile(program((tf, x) => tf[op](x)));
    const { y } = await recorded.run({ x: new Float32Array(6).fill(1e-8) });
    await recorded.close();
    expect(y[0] / 1e-8).toBeCloseTo(1, 6);
  });

  it('declares its batch axis and carries its metadata, without unused constants', async () => {
    const wasteful = program((tf, x) => [tf.mul(x, constant(tf, 6)), tf.sum(x, 1, true)][1]);
    const bytes = await recordOnnx(wasteful, {
      description: 'Sums rows.',
      metadata: { grid: '6' },
    });
    const { graph, docString, metadataProps } = requirePackage('onnx-proto')
      .onnx.ModelProto.decode(bytes)
      .toJSON();
    expect(graph.output[0].type.tensorType.shape.dim).toEqual([
      { dimParam: 'batch' },
      { dimValue: '1' },
    ]);
    expect(graph.node.map(({ opType }) => opType)).toEqual(['ReduceSum', 'Identity']);
    expect(graph.initializer).toHaveLength(1);
    expect([docString, metadataProps]).toEqual(['Sums rows.', [{ key: 'grid', value: '6' }]]);
  });

  it.each([
    [/Only the shapes/, (tf, x) => tf.div(x, x.shape[0])],
    [/must not read the values/, (tf, x) => tf.scalar(x.dataSync()[0])],
    [/Kernel 'Atan' not registered/, (tf, x) => tf.atan(x)],
    [/Cannot record int32/, (tf) => tf.tensor([1], [1], 'int32')],
    [/Use tf.transpose/, (tf, x) => tf.matMul(x, x, true)],
    [/leaky step/, (tf, x) => tf.step(x, 0.2)],
    [/Cannot multiply/, (tf, x) => tf.matMul(x, constant(tf, 5, 2))],
  ])('is refused with %s rather than recorded wrongly', async (message, compute) => {
    await expect(recordOnnx(program(compute))).rejects.toThrow(message);
  });
});
