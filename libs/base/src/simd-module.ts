import { existsSync, readFileSync } from 'node:fs';
import { namingAddressLimit, PAGE_BYTES, pagesToReserve } from './address-space.js';
import { packageFile } from './package-files.js';

const CACHE_LINE_BYTES = 64;
const compiled = new Map<string, WebAssembly.Module>();

/** An instance of a WebAssembly module, with memory of its own that the host lays out. */
export interface SimdModule<Exports> {
  readonly exports: Exports;
  /** The whole memory. `allocate` may replace it, so take views of it after that call. */
  buffer(): ArrayBuffer;
  /** The address of `bytes` bytes, on a cache line. The first call gives 0. They start as zeros. */
  allocate(bytes: number): number;
  /** Hands the memory out again from address 0, with whatever it then holds. */
  freeAll(): void;
}

/** The build with fused multiply-add, if there is one and this Node has relaxed SIMD, as Node 22 has. */
function codeOf(name: string): Uint8Array<ArrayBuffer> {
  const path = packageFile(`dist/wasm/${name}.fused.wasm`);
  const fused = existsSync(path) && readFileSync(path);
  if (fused && WebAssembly.validate(fused)) return fused;
  return readFileSync(packageFile(`dist/wasm/${name}.wasm`));
}

/**
 * A new instance of the module that a library's `assembly/NAME/index.ts` is compiled to. One that
 * may hold over 100 MB says how much in `dataBytes`, since under `ulimit -v` it gets no more.
 */
export function instantiate<Exports>(name: string, dataBytes = 0): SimdModule<Exports> {
  const module = compiled.get(name) ?? new WebAssembly.Module(codeOf(name));
  compiled.set(name, module);
  const size = { initial: 1, maximum: pagesToReserve(dataBytes) };
  const memory = namingAddressLimit(() => new WebAssembly.Memory(size));
  const { exports } = new WebAssembly.Instance(module, { env: { memory } });
  let used = 0;
  return {
    exports: exports as Exports,
    buffer: () => memory.buffer,
    allocate(bytes) {
      const address = used;
      used += CACHE_LINE_BYTES * Math.ceil(bytes / CACHE_LINE_BYTES);
      const missing = used - memory.buffer.byteLength;
      if (missing > 0) namingAddressLimit(() => memory.grow(Math.ceil(missing / PAGE_BYTES)));
      return address;
    },
    freeAll() {
      used = 0;
    },
  };
}
