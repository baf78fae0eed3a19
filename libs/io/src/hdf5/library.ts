import type * as H5wasm from 'h5wasm/node';
import { clearUnreadAttributes, refuseEndlessHeaps, type WasmFiles } from './heap-guard.js';
import { closeErrorTexts, throwAfterReads } from './leak-guard.js';

export type Hdf5Library = typeof H5wasm;

let loading: Promise<Hdf5Library> | undefined;

/** h5wasm, loaded at first use and set to throw its errors instead of printing them. */
export function loadHdf5(): Promise<Hdf5Library> {
  loading ??= import('h5wasm/node').then(async (library) => {
    const module = await library.ready;
    module.activate_throwing_error_handler();
    const files = module.FS as unknown as WasmFiles;
    refuseEndlessHeaps(files);
    clearUnreadAttributes(module);
    closeErrorTexts(files);
    throwAfterReads(module, files);
    return library;
  });
  return loading;
}

/** The root cause in an error, which from HDF5 is the last of a stack of C calls. */
export function causeOf(error: unknown): string {
  const text = error instanceof Error ? error.message : String(error);
  const system = /error message = '([^']+)'/.exec(text);
  const calls = [...text.matchAll(/#\d+: .* in \w+\(\): (.+)/g)];
  return system?.[1] ?? calls.at(-1)?.[1] ?? text;
}
