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

const project = process.argv[2];
const modules = wasmModulesOf(project);
if (!modules.length)
  throw new Error(`${project} has no WebAssembly. Give a folder, as libs/kernels.`);
for (const name of modules) {
  const entry = `${project}/assembly/${name}/index.ts`;
  const args = [entry, '-o', `dist/wasm/${name}.wasm`, '--importMemory', ...FLAGS];
  const { error, stderr } = await asc.main(args, { readFile });
  if (error) throw new Error(`${entry} does not compile:\n${stderr.toString()}`);
}
