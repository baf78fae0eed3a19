// This file is as deep as the bundle, so the path holds from both.
export const ADAM_WASM = new URL('../../../dist/wasm/adam.wasm', import.meta.url);
