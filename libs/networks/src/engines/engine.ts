import type * as tfjs from '@tensorflow/tfjs-core';

/** What can run a network: onnxruntime, WebAssembly, or TensorFlow's own library. */
export const ENGINES = ['onnx', 'wasm', 'tensorflow'] as const;
/** One of `ENGINES`. */
export type EngineName = (typeof ENGINES)[number];

/** TensorFlow.js. It is passed to what needs it, because it is slow to import. */
export type Tf = typeof tfjs;

/** The sizes of a tensor's axes. `batch` is an axis whose size may change from call to call. */
export type Shape = readonly (number | 'batch')[];

/** A pure function of float32 tensors, written in TensorFlow.js ops. */
export interface Program {
  readonly inputs: Readonly<Record<string, Shape>>;
  /** It must not read a tensor's values: it may be recorded once and then run without this code. */
  compute(tf: Tf, inputs: Readonly<Record<string, tfjs.Tensor>>): Record<string, tfjs.Tensor>;
}

/** The values of named tensors, each in row-major order. */
export type Arrays = Readonly<Record<string, Float32Array>>;

export interface CompiledProgram {
  run(inputs: Arrays): Promise<Arrays>;
  /** Frees at once what `run` gave, which must then not be read. */
  discard?(outputs: Arrays): void;
  /** Frees tensors and native handles. */
  close(): Promise<void>;
}

/** A way to run programs, on one thread. */
export interface Engine {
  readonly name: EngineName;
  compile(program: Program): Promise<CompiledProgram>;
}

/** The sizes of the input `name`, with that of its batch axis found from the count of values. */
export function resolveShape(name: string, shape: Shape, length: number): number[] {
  const fixed = shape.reduce<number>((size, axis) => (axis === 'batch' ? size : size * axis), 1);
  const batch = shape.includes('batch') ? Math.floor(length / fixed) : 1;
  if (batch * fixed !== length || batch === 0) {
    throw new Error(
      `${length} values do not fill "${name}", whose shape is [${shape.join(', ')}].`,
    );
  }
  return shape.map((axis) => (axis === 'batch' ? batch : axis));
}
