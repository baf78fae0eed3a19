// This file and the bundle both lie three folders below the package's root.

export const SURROGATE_WASM = new URL('../../../dist/wasm/surrogate.wasm', import.meta.url);
export const PRETRAINED_FOLDER = new URL('../../../datasets/pretrained/', import.meta.url);
