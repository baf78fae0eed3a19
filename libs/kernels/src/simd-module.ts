import { readFileSync } from 'node:fs';

const PAGE_BYTES = 65536;
const compiled = new Map<string, WebAssembly.Module>();

/** An instance of a WebAssembly module, with memory of its own that the host lays out. */
export interface SimdModule<Exports> {
  readonly exports: Exports;
  /** The whole memory. `allocate` may replace it, so take views of it after that call. */
  buffer(): ArrayBuffer;
  /** The address of `bytes` zeroed bytes, on a cache line. The first call gives 0. */
  allocate(bytes: number): number;
}

export function instantiate<Exports>(name: string): SimdModule<Exports> {
  const module =
    compiled.get(name) ??
    new WebAssembly.Module(
      readFileSync(new URL(`../../../dist/wasm/${name}.wasm`, import.meta.url)),
    );
  compiled.set(name, module);
  const { exports } = new WebAssembly.Instance(module);
  const memory = exports.memory as WebAssembly.Memory;
  let used = 0;
  return {
    exports: exports as Exports,
    buffer: () => memory.buffer,
    allocate(bytes) {
      const address = used;
      used += 64 * Math.ceil(bytes / 64);
      const missing = used - memory.buffer.byteLength;
      if (missing > 0) memory.grow(Math.ceil(missing / PAGE_BYTES));
      return address;
    },
  };
}
