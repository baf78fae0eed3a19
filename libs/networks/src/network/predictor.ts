import { joined } from '../arrays.js';
import type { CompiledProgram, EngineName } from '../engines/engine.js';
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

/** Makes a network ready to run. `network.weights` must not change until the predictor is closed. */
export async function createPredictor(network: Network, engine?: EngineName): Promise<Predictor> {
  assertNetwork(network);
  const { inputs } = network.spec;
  const loaded = await loadEngine(engine);
  const compileDense = (): Promise<CompiledProgram> =>
    loaded.compile({
      inputs: { x: ['batch', inputs] },
      compute: (tf, { x }) => ({ y: applyNetwork(tf, network, x) }),
    });
  const sparse = isWorthSparse(network) && (await createSparsePredictor(network, loaded));
  let dense = sparse ? undefined : Promise.resolve(await compileDense());
  return {
    async predict(x) {
      if (x.length === 0) return new Float32Array();
      // Many rows share one reading of the weights, which makes the dense product the quicker.
      if (sparse && x.length === inputs) return sparse.predict(x);
      return (await (await (dense ??= compileDense())).run({ x })).y;
    },
    async close() {
      if (sparse) await sparse.close();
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
  const { compile } = await loadEngine(engine);
  const compiled = await compile({
    inputs: { x: ['batch', spec.inputs], ...shapesOf(blocksOf(spec)) },
    compute: (tf, { x, ...given }) => ({ y: forward(tf, spec, given, x).output }),
  });
  try {
    const outputs: Float32Array[] = [];
    while (outputs.length < tables.length) {
      const first = outputs.length;
      const group = tables.slice(first, first + Math.ceil(VALUES_AT_ONCE / tables[first].length));
      const { y } = await compiled.run({ x: joined(group), ...parameters });
      let at = 0;
      for (const { length } of group) {
        outputs.push(y.subarray(at, (at += (length / spec.inputs) * spec.outputs)));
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
