// Built files are named here because the bundle is as deep as this folder, and no deeper.

export const ELASTIC_CORE = new URL('../../../dist/wasm/elastic-anisotropic.wasm', import.meta.url);
export const ELASTIC_WORKER = new URL('../../../dist/node/lib/elastic.worker.js', import.meta.url);
