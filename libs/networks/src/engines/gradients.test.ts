import { createRandom } from '@ektlab/base';
import { expect, test } from 'vitest';
import { pullBack } from './gradients.js';
import { loadEngine } from './load.js';

const FUNCTIONS = {
  arithmetic: (tf, a, b) => tf.div(tf.sub(tf.mul(a, b), b), tf.add(tf.square(a), tf.sqrt(b))),
  bounds: (tf, a, b) => tf.add(tf.minimum(a, b), tf.mul(tf.maximum(a, b), 3)),
  activations: (tf, a, b) =>
    ['relu', 'sigmoid', 'tanh', 'elu', 'erf', 'exp', 'neg'].reduce(
      (sum, op) => tf.add(sum, tf[op](tf.sub(a, b))),
      tf.log(a),
    ),
  shapes: (tf, a, b) =>
    tf.mul(tf.concat([tf.slice(a, [0, 0, 1], [-1, -1, 2]), tf.sum(a, 2, true)], 2), tf.sum(b, 0)),
  turns: (tf, a, b) =>
    tf.mul(tf.reshape(tf.transpose(tf.clipByValue(a, 0.8, 1.3), [2, 0, 1]), [2, 4, 3]), b),
  products: (tf, a, b) => tf.mul(tf.matMul(a, tf.matMul(tf.reshape(a, [2, 3, 4]), a)), b),
};

test.each(
  ['onnx', 'wasm'].flatMap((engine) => Object.keys(FUNCTIONS).map((name) => [engine, name])),
)('on %s the gradient of %s is that of differences', async (engine, name) => {
  const random = createRandom('gradients');
  const draw = (length) => Float32Array.from({ length }, () => random.uniform(0.5, 1.5));
  const given = { a: draw(24), b: draw(3), cotangent: draw(24) };
  const program = await (
    await loadEngine(engine as never)
  ).compile({
    inputs: { a: [2, 4, 3], b: [1, 3], cotangent: [2, 4, 3] },
    compute(tf, { a, b, cotangent }) {
      const compute = (...inputs) => FUNCTIONS[name](tf, ...inputs);
      const [forA, forB] = pullBack(tf, compute, [a, b], cotangent);
      return { forA, forB, value: tf.sum(tf.mul(compute(a, b), cotangent)) };
    },
  });
  const { forA, forB } = await program.run(given);
  for (const [input, gradient] of [
    ['a', forA],
    ['b', forB],
  ] as const) {
    const way = draw(gradient.length);
    const at = async (reach) =>
      (await program.run({ ...given, [input]: given[input].map((x, k) => x + reach * way[k]) }))
        .value[0];
    const slope = gradient.reduce((sum, x, k) => sum + x * way[k], 0);
    expect(((await at(2e-3)) - (await at(-2e-3))) / 4e-3 / slope).toBeCloseTo(1, 1.5);
  }
  await program.close();
});
