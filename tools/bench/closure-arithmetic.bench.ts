// The share of one core's peak that the closure's network reaches. Its rate is the difference in
// operations and in time from a network of four nodes, on the same cell. One peak is that of
// WebAssembly, whose vectors have four lanes and no fused multiply-add. The other is that of a large
// product of matrices in onnxruntime, which has the processor's widest instructions.
import { initialNetwork, loadEngine, type Network } from '@ektlab/networks';
import { cellOf, closureOf, ClosureCore } from '@ektlab/surrogates/testing';
import asc from 'assemblyscript/asc';
import { repeated, timed } from '../clock.js';
import { first } from './closure-cases.js';
import { report } from './report.js';

const CHAINS = Array.from({ length: 7 }, (_, k) => k);
const PASSES = 2e7;
const SIDE = 1024;

async function shortest(work: () => unknown): Promise<number> {
  const runs = await repeated(15, () => timed(work));
  return Math.min(...runs.map(({ wallSeconds }) => wallSeconds));
}

/** Independent chains of products and of sums, as many as fit the registers. */
async function wasmPeak(): Promise<number> {
  const each = (line: (k: number) => string): string => CHAINS.map(line).join('\n');
  const source = `export function spin(passes: i32, one: f32): void {
    const x = f32x4.splat(one);
    ${each((k) => `let a${k} = v128.load(${32 * k}), b${k} = f32x4.add(x, v128.load(${32 * k + 16}));`)}
    do { ${each((k) => `a${k} = f32x4.add(a${k}, x); b${k} = f32x4.mul(b${k}, x);`)} } while (--passes);
    ${each((k) => `v128.store(${512 + 16 * k}, f32x4.add(a${k}, b${k}));`)}
  }`;
  const options = { optimizeLevel: 3, runtime: 'stub', enable: ['simd'], initialMemory: 1 };
  const { binary } = await asc.compileString(source, options);
  if (!binary) throw new Error('The loop for the peak does not compile.');
  const { instance } = await WebAssembly.instantiate(Uint8Array.from(binary));
  const spin = instance.exports.spin as (passes: number, one: number) => void;
  return (8 * CHAINS.length * PASSES) / (await shortest(() => spin(PASSES, 1)));
}

async function nativePeak(): Promise<number> {
  const engine = await loadEngine('onnx');
  const program = await engine.compile({
    inputs: { a: [SIDE, SIDE] },
    compute: (tf, { a }) => ({ product: tf.matMul(a, a) }),
  });
  const a = new Float32Array(SIDE * SIDE).fill(0.5);
  const seconds = await shortest(() => program.run({ a }));
  await program.close();
  return (2 * SIDE ** 3) / seconds;
}

const { network, ...linear } = closureOf(first);
const cell = cellOf((x, _, z) => [1 + 0.2 * x - 0.3 * z * z, 1]);

async function measure(own: Network): Promise<{ operations: number; seconds: number }> {
  const core = new ClosureCore({ ...linear, network: own });
  core.setRays(cell.rays);
  core.load(cell.moments);
  const calls = 2000;
  const seconds = await shortest(() => Array.from({ length: calls }, core.computeRates));
  const widths = [own.spec.inputs, ...own.spec.hidden, own.spec.outputs];
  // What the rays share is multiplied once for all, which halves the first layer.
  const products = widths.slice(1).map((width, at) => (width * widths[at]) / (at ? 1 : 2));
  const operations = 2 * products.reduce((sum, each) => sum + each);
  return { operations, seconds: seconds / calls / cell.rays.share.length };
}

const least = await measure(initialNetwork({ ...network.spec, hidden: [4] }, 0));
const whole = await measure(network);
const rate = (whole.operations - least.operations) / (whole.seconds - least.seconds);
report("A ray's rates", 1e9 * whole.seconds, 'ns');
report(`The network, with ${network.weights.length} weights`, rate / 1e9, 'GFLOPS');
report("  of WebAssembly's peak", (100 * rate) / (await wasmPeak()), '%');
report("  of the core's peak", (100 * rate) / (await nativePeak()), '%');
