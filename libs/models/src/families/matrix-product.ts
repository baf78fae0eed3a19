import { readFileSync } from 'node:fs';
import { MATRIX_WASM } from '../package-files.js';

/** A row-major matrix. */
export interface Matrix {
  readonly rows: number;
  readonly columns: number;
  readonly values: Float32Array;
}

interface MatrixModule {
  memory: WebAssembly.Memory;
  heapBase(): number;
  multiply(a: number, b: number, c: number, rows: number, inner: number, columns: number): void;
}

/** The right factor's column count must be a multiple of this. */
export const COLUMN_BLOCK = 16;
const PAGE_BYTES = 65_536;

let instance: MatrixModule | undefined;

/** left × right, in WebAssembly SIMD. The result is a view that the next call overwrites. */
export function multiply(left: Matrix, right: Matrix): Matrix {
  instance ??= new WebAssembly.Instance(new WebAssembly.Module(readFileSync(MATRIX_WASM)))
    .exports as unknown as MatrixModule;
  const { memory } = instance;
  const size = left.rows * right.columns;
  const product = instance.heapBase();
  const second = product + 4 * size;
  const first = second + right.values.byteLength;
  const missing = first + left.values.byteLength - memory.buffer.byteLength;
  if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));

  const heap = new Float32Array(memory.buffer);
  heap.set(left.values, first / 4);
  heap.set(right.values, second / 4);
  instance.multiply(first, second, product, left.rows, left.columns, right.columns);
  const values = heap.subarray(product / 4, product / 4 + size);
  return { rows: left.rows, columns: right.columns, values };
}
