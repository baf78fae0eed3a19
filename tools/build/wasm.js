// `wasm.js PROJECT` compiles each `PROJECT/assembly/NAME/index.ts` to `dist/wasm/NAME.wasm`.
import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import asc from 'assemblyscript/asc';
import { wasmModulesOf } from './wasm-modules.js';

const FLAGS = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--use', 'abort='];

/** Prettier and ESLint refuse a decorator on a function, so sources write it as `// @inline`. */
function readFile(name, folder) {
  const path = resolve(folder, name);
  return existsSync(path)
    ? readFileSync(path, 'utf8').replace(/^\/\/ @inline$/gm, '@inline')
    : null;
}

/**
 * Puts constant arguments into inlined functions first. The optimiser would otherwise fold two calls
 * that differ only in those into one loop, which then tests them on every pass.
 */
const specialise = {
  afterCompile(module) {
    module.runPasses(['precompute-propagate', 'vacuum']);
  },
};

const project = process.argv[2];
const modules = wasmModulesOf(project);
if (!modules.length)
  throw new Error(`${project} has no WebAssembly. Give a folder, as libs/kernels.`);
for (const { entry, output, isFused } of modules) {
  const fusion = isFused ? ['--enable', 'relaxed-simd'] : [];
  const args = [entry, '-o', output, '--importMemory', ...FLAGS, ...fusion];
  const { error, stderr } = await asc.main(args, { readFile, transforms: [specialise] });
  if (error) throw new Error(`${entry} does not compile:\n${stderr.toString()}`);
}
