import { MessageChannel } from 'node:worker_threads';
import type * as onnxruntime from 'onnxruntime-node';
import { resolveShape, type Arrays, type Engine } from './engine.js';
import { recordOnnx } from './onnx-model.js';
import { requirePackage } from './tfjs.js';

const ERRORS_ONLY = 3;
/** Smaller arrays are cheaper to leave to the garbage collector. */
const LARGE_BYTES = 2 ** 20;

/**
 * onnxruntime-node gives every output new memory. Left to pile up, large ones cost a page fault for
 * each 4 kB, and full collections. A buffer that is sent to a closed port is freed on the spot.
 */
function discard(outputs: Arrays): void {
  const large = Object.values(outputs).filter(({ byteLength }) => byteLength >= LARGE_BYTES);
  if (large.length === 0) return;
  const { port1 } = new MessageChannel();
  port1.close();
  port1.postMessage(
    null,
    large.map(({ buffer }) => buffer as ArrayBuffer),
  );
}

/** Records a program once, and runs its graph in native code. Throws if onnxruntime-node does not load. */
export function createOnnxEngine(): Engine {
  // Unless this is set before it starts, onnxruntime stores a device id and uploads usage events.
  process.env.ORT_DISABLE_TELEMETRY ??= '1';
  const { InferenceSession, Tensor } = requirePackage('onnxruntime-node') as typeof onnxruntime;

  const compile: Engine['compile'] = async (program) => {
    const session = await InferenceSession.create(await recordOnnx(program), {
      intraOpNumThreads: 1,
      interOpNumThreads: 1,
      logSeverityLevel: ERRORS_ONLY,
    });
    const shapes = Object.entries(program.inputs);

    async function run(inputs: Arrays): Promise<Arrays> {
      const feeds: Record<string, onnxruntime.Tensor> = {};
      for (const [name, shape] of shapes) {
        const values = inputs[name];
        feeds[name] = new Tensor('float32', values, resolveShape(name, shape, values.length));
      }
      const results = await session.run(feeds);
      const outputs: Record<string, Float32Array> = {};
      for (const name of session.outputNames) outputs[name] = results[name].data as Float32Array;
      return outputs;
    }

    let released: Promise<void> | undefined;
    return { run, discard, close: () => (released ??= session.release()) };
  };

  return { name: 'onnx', compile };
}
