// The share of one core's peak that the closure's rates reach. Only their products of matrices count
// as operations, and all of their time counts. One peak is that of WebAssembly, whose vectors have four
// lanes, with fused multiply-add if this Node has it. The other is that of a large product of matrices
// in onnxruntime, which has the processor's widest instructions.
import { loadEngine, splitContext, type NetworkSpec } from '@ektlab/networks';
import { cellOf, closureOf, ClosureCore } from '@ektlab/surrogates/testing';
import asc from 'assemblyscript/asc';
import { sum } from 'd3-array';
import { repeated, timed } from '../clock.js';
import { first } from './closure-cases.js';
import { report } from './report.js';

const CHAINS = Array.from({ length: 7 }, (_, k) => k);
const PASSES = 2e7;
const SIDE = 1024;
const CALLS = 1000;
/** Those of a cell that is even in z. */
const HARMONICS = 15;

async function shortest(work: () => unknown): Promise<number> {
  const runs = await repeated(15, () => timed(work));
  return Math.min(...runs.map(({ wallSeconds }) => wallSeconds));
}

/** Independent chains of products and of sums, as many as fit the registers. 0 if this Node cannot run them. */
async function wasmPeak(isFused: boolean): Promise<number> {
  const each = (line: (k: number) => string): string => CHAINS.map(line).join('\n');
  const pass = (k: number): string =>
    isFused
      ? `a${k} = f32x4.relaxed_madd(x, x, a${k}); b${k} = f32x4.relaxed_madd(x, x, b${k});`
      : `a${k} = f32x4.add(a${k}, x); b${k} = f32x4.mul(b${k}, x);`;
  const source = `export function spin(passes: i32, one: f32): void {
    const x = f32x4.splat(one);
    ${each((k) => `let a${k} = v128.load(${32 * k}), b${k} = f32x4.add(x, v128.load(${32 * k + 16}));`)}
    do { ${each(pass)} } while (--passes);
    ${each((k) => `v128.store(${512 + 16 * k}, f32x4.add(a${k}, b${k}));`)}
  }`;
  const enable = ['simd', 'relaxed-simd'];
  const { binary } = await asc.compileString(source, {
    optimizeLevel: 3,
    runtime: 'stub',
    enable,
    initialMemory: 1,
  });
  if (!binary) throw new Error('The loop for the peak does not compile.');
  const code = Uint8Array.from(binary);
  if (!WebAssembly.validate(code)) return 0;
  const { instance } = await WebAssembly.instantiate(code);
  const spin = instance.exports.spin as (passes: number, one: number) => void;
  return ((isFused ? 16 : 8) * CHAINS.length * PASSES) / (await shortest(() => spin(PASSES, 1)));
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

function productsOf({ inputs, hidden }: NetworkSpec, outputs: number): number {
  const widths = [inputs, ...hidden, outputs];
  return sum(widths.slice(1), (width, at) => width * widths[at]);
}

const closure = closureOf(first);
const { main, context } = splitContext(closure.network);
const { rays, moments } = cellOf((x, _, z) => [
  1 + 0.2 * x - 0.3 * z * z,
  ...closure.plasma.species.map(() => 1),
]);
const count = rays.share.length;
const channels = moments.length / count;
const core = new ClosureCore(closure);
core.setRays(rays);
core.load(moments);
const seconds = await shortest(() => Array.from({ length: CALLS }, () => core.computeRates()));

// The last hidden layer gives the ray's own rates and its harmonics. Then come the linear rates and
// the correction, each from G − 1 and the harmonics, and the slope of the entropy.
const sent = sum(closure.design.bands, (degree) => degree + 1);
const ofRay = productsOf(main.spec, channels + sent) + channels * (3 * channels + 2 * HARMONICS);
const rate =
  (2 * CALLS * (count * ofRay + productsOf(context.spec, context.spec.outputs))) / seconds;
const [plain, fused] = [await wasmPeak(false), await wasmPeak(true)];
report("A ray's rates", (1e9 * seconds) / CALLS / count, 'ns');
report(`Their products, ${fused ? 'with' : 'without'} fused multiply-add`, rate / 1e9, 'GFLOPS');
report("  of WebAssembly's peak", (100 * rate) / Math.max(plain, fused), '%');
report("  of the core's peak", (100 * rate) / (await nativePeak()), '%');
