import type { Engine, EngineName } from '../engines/engine.js';
import { loadEngine } from '../engines/load.js';
import { applyNetwork, forward } from './forward.js';
import { assertNetwork, blocksOf, shapesOf, weightsByBlock, type Network } from './network.js';
import { createSparsePredictor, isWorthSparse } from './sparse-predictor.js';

/** A network that is ready to run. */
export interface Predictor {
  /** The outputs for any number of rows of inputs, one row after another. */
  predict(inputs: Float32Array): Promise<Float32Array>;
  /** Frees the engine's copy of the network. */
  close(): Promise<void>;
}

async function createDensePredictor(network: Network, engine: Engine): Promise<Predictor> {
  const compiled = await engine.compile({
    inputs: { x: ['batch', network.spec.inputs] },
    compute: (tf, { x }) => ({ y: applyNetwork(tf, network, x) }),
  });
  return {
    predict: async (x) => (x.length ? (await compiled.run({ x })).y : new Float32Array()),
    close: compiled.close,
  };
}

/** Makes a network ready to run. `network.weights` must not change until the predictor is closed. */
export async function createPredictor(network: Network, engine?: EngineName): Promise<Predictor> {
  assertNetwork(network);
  const loaded = await loadEngine(engine);
  if (!isWorthSparse(network)) return createDensePredictor(network, loaded);

  const sparse = await createSparsePredictor(network, loaded);
  /** Many rows share one reading of the weights, which makes the dense product the quicker. */
  let dense: Promise<Predictor> | undefined;
  return {
    async predict(x) {
      if (x.length === network.spec.inputs) return sparse.predict(x);
      return (await (dense ??= createDensePredictor(network, loaded))).predict(x);
    },
    async close() {
      await sparse.close();
      await (await dense)?.close();
    },
  };
}

const VALUES_AT_ONCE = 2 ** 20;

/**
 * The outputs for each table of rows, from a network that is used once, as after an epoch. A
 * predictor would take far longer to copy large weights into its graph than to use them.
 */
export async function predictOnce(
  network: Network,
  tables: readonly Float32Array[],
  engine?: EngineName,
): Promise<Float32Array[]> {
  const { spec } = network;
  const parameters = weightsByBlock(network);
  const compiled = await (
    await loadEngine(engine)
  ).compile({
    inputs: { x: ['batch', spec.inputs], ...shapesOf(blocksOf(spec)) },
    compute: (tf, { x, ...given }) => ({ y: forward(tf, spec, given, x).output }),
  });
  try {
    const outputs: Float32Array[] = [];
    while (outputs.length < tables.length) {
      const first = outputs.length;
      const group = tables.slice(first, first + Math.ceil(VALUES_AT_ONCE / tables[first].length));
      const starts = [0];
      for (const [k, { length }] of group.entries()) starts.push(starts[k] + length / spec.inputs);
      const x = new Float32Array(starts[group.length] * spec.inputs);
      group.forEach((table, k) => x.set(table, starts[k] * spec.inputs));
      const { y } = await compiled.run({ x, ...parameters });
      for (const k of group.keys()) {
        outputs.push(y.subarray(starts[k] * spec.outputs, starts[k + 1] * spec.outputs));
      }
    }
    return outputs;
  } finally {
    await compiled.close();
  }
}

const TIMING = { seconds: 0.05, calls: 5 };

/**
 * The time of one prediction for `rows` rows. It is the shortest of at least five calls and 50 ms,
 * because other trials that share the machine can only add to it.
 */
export async function inferenceSeconds(
  network: Network,
  rows: number,
  engine?: EngineName,
): Promise<number> {
  const predictor = await createPredictor(network, engine);
  try {
    const inputs = new Float32Array(rows * network.spec.inputs).fill(0.5);
    let [shortest, total] = [Infinity, 0];
    for (let call = 0; call < TIMING.calls || total < TIMING.seconds; call++) {
      const start = performance.now();
      await predictor.predict(inputs);
      const seconds = (performance.now() - start) / 1000;
      shortest = Math.min(shortest, seconds);
      total += seconds;
    }
    return shortest;
  } finally {
    await predictor.close();
  }
}
