// This file and the bundle both lie three folders below the package's root.

export const MATRIX_WASM = new URL('../../../dist/wasm/matrix.wasm', import.meta.url);
export const PRETRAINED_FOLDER = new URL('../../../datasets/pretrained/', import.meta.url);
