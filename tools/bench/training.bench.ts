// One training step (forward, backward, Adam) of a ReLU network on one thread, in float32.
// Every figure is the mean processor time of a step on one fixed batch, after a fifth as many steps
// to warm up. It counts every thread, so the collection of garbage is included.
// PyTorch runs eagerly with fused Adam, in-place ReLU and subnormals flushed, and is given the
// faster of keeping and freeing its gradients. tf.layers runs `trainOnBatch` on WebAssembly.
import { inferenceSeconds, initialNetwork, loadEngine, type NetworkSpec } from '@ektlab/networks';
import { loadTf, requirePackage } from '@ektlab/networks/testing';
import type * as tfLayers from '@tensorflow/tfjs-layers';
import { peerTensorflow } from '../tensorflow.js';
import { measureApart } from './processes.js';
import { report } from './report.js';
import {
  BATCH,
  LEARNING_RATE,
  ourSeconds,
  processorSeconds,
  randomBatch,
} from './training/step.js';

/** The onnx engine and PyTorch take turns, and each keeps its best round. */
const ROUNDS = 3;
const PLAIN = { activation: 'relu', linearSkip: false, anchored: false } as const;
const ISOTROPIC: NetworkSpec = { ...PLAIN, inputs: 64, hidden: [384, 128, 192], outputs: 64 };
const DENSE_3D: NetworkSpec = { ...PLAIN, inputs: 20_000, hidden: [512], outputs: 20_000 };

async function layersSeconds(spec: NetworkSpec, steps: number): Promise<number> {
  const tf = loadTf();
  const { layers, sequential } = requirePackage('@tensorflow/tfjs-layers') as typeof tfLayers;
  await loadEngine('wasm');
  await tf.setBackend('wasm');
  const model = sequential({
    layers: [
      layers.inputLayer({ inputShape: [spec.inputs] }),
      ...spec.hidden.map((units) => layers.dense({ units, activation: 'relu' })),
      layers.dense({ units: spec.outputs }),
    ],
  });
  model.compile({ optimizer: tf.train.adam(LEARNING_RATE), loss: 'meanSquaredError' });
  const { inputs, targets } = randomBatch(spec);
  const [x, y] = [
    tf.tensor(inputs, [BATCH, spec.inputs]),
    tf.tensor(targets, [BATCH, spec.outputs]),
  ];
  return processorSeconds(() => model.trainOnBatch(x, y), steps);
}

function torchSeconds({ inputs, hidden, outputs }: NetworkSpec, steps: number): number {
  // Either of these can hold a BLAS to an older processor's kernels.
  const variables = { OPENBLAS_CORETYPE: undefined, OPENBLAS_L2_SIZE: undefined };
  return measureApart('training_peer.py', [[inputs, ...hidden, outputs], BATCH, steps], variables);
}

let [onnx, torch] = [Infinity, Infinity];
for (let round = 0; round < ROUNDS; round++) {
  onnx = Math.min(onnx, await ourSeconds(ISOTROPIC, 'onnx', 600));
  torch = Math.min(torch, torchSeconds(ISOTROPIC, 600));
}
const wasm = await ourSeconds(ISOTROPIC, 'wasm', 100);
// This engine needs variables that a process reads as it starts.
const tensorflow = measureApart(
  'training/step.ts',
  [[ISOTROPIC, 'tensorflow', 300]],
  peerTensorflow(),
);
const layers = await layersSeconds(ISOTROPIC, 40);
report('Step of 64→384→128→192→64, batch 256: onnx engine', 1000 * onnx, 'ms');
report('  wasm engine', 1000 * wasm, 'ms');
report('  tensorflow engine', 1000 * tensorflow, 'ms');
report('  tf.layers on WebAssembly', 1000 * layers, 'ms');
report('  PyTorch', 1000 * torch, 'ms');
report('  onnx engine against tf.layers', layers / onnx, 'times as fast', { atLeast: 10 });
report('  onnx engine against PyTorch', torch / onnx, 'times as fast', { atLeast: 1 });

const onnx3d = await ourSeconds(DENSE_3D, 'onnx', 5);
const torch3d = torchSeconds(DENSE_3D, 5);
report('Step of 20000→512→20000, batch 256: onnx engine', 1000 * onnx3d, 'ms');
report('  PyTorch', 1000 * torch3d, 'ms');
report('  onnx engine against PyTorch', torch3d / onnx3d, 'times as fast');

const oneRow = await inferenceSeconds(initialNetwork(ISOTROPIC, 0), 1);
report('Prediction of 64→384→128→192→64, one row (shortest)', 1e6 * oneRow, 'µs');
