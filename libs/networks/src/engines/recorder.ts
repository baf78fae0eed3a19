// A backend of TensorFlow.js that computes nothing, and writes each kernel into a graph instead.
import type * as tfjs from '@tensorflow/tfjs-core';
import type { Program, Tf } from './engine.js';
import { Graph, type Value } from './graph.js';
import { TRANSLATIONS } from './onnx-ops.js';
import { loadTf, onBackend, RECORDER_BACKEND } from './tfjs.js';

/** Recording is synchronous, so one graph at a time is enough. */
let graph = new Graph();

/** The backend's handle on a tensor's data holds its value in the graph. */
function valueOf(tensor: tfjs.TensorInfo): Value {
  if (!('value' in tensor.dataId)) throw new Error('A program must make its own constant tensors.');
  return tensor.dataId.value as Value;
}

function infoOf(value: Value): tfjs.TensorInfo {
  return { dataId: { value }, shape: value.shape, dtype: 'float32' };
}

function registerRecorder(tf: Tf): void {
  class Recorder extends tf.KernelBackend {
    override write(values: unknown, shape: number[], dtype: tfjs.DataType): object {
      if (dtype !== 'float32') throw new Error(`Cannot record ${dtype} tensors.`);
      return { value: graph.constant(values as Float32Array, shape) };
    }
    override readSync(): never {
      throw new Error('A program must not read the values of its tensors.');
    }
    override disposeData = (): boolean => true;
    override numDataIds = (): number => 0;
    override memory = (): { unreliable: boolean } => ({ unreliable: false });
    override floatPrecision = (): 32 => 32;
    override dispose(): void {}
  }

  const NEVER_THE_DEFAULT = -1;
  tf.registerBackend(RECORDER_BACKEND, () => new Recorder(), NEVER_THE_DEFAULT);
  for (const [kernelName, translate] of Object.entries(TRANSLATIONS)) {
    tf.registerKernel({
      kernelName,
      backendName: RECORDER_BACKEND,
      kernelFunc: ({ inputs, attrs }) => {
        const values = Object.entries(inputs).map(([key, x]) => [key, valueOf(x as tfjs.Tensor)]);
        return infoOf(translate(graph, Object.fromEntries(values), attrs as never));
      },
    });
  }
}

/** The graph of `program`, for a batch axis of the size `batch`. */
export function record(program: Program, batch: number): Graph {
  const tf = loadTf();
  if (!tf.findBackendFactory(RECORDER_BACKEND)) registerRecorder(tf);
  const recorded = graph;
  try {
    onBackend(tf, RECORDER_BACKEND, () => {
      const inputs = Object.entries(program.inputs).map(([name, axes]) => {
        const info = infoOf({ name, shape: axes.map((axis) => (axis === 'batch' ? batch : axis)) });
        return [name, tf.engine().makeTensorFromTensorInfo(info, tf.backend())];
      });
      const outputs = program.compute(tf, Object.fromEntries(inputs));
      for (const [name, tensor] of Object.entries(outputs)) recorded.output(name, valueOf(tensor));
    });
    return recorded;
  } finally {
    graph = new Graph();
  }
}
