// Compiles each `libs/LIBRARY/assembly/NAME/index.ts` to `dist/wasm/NAME.wasm`.
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import asc from 'assemblyscript/asc';

const FLAGS = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--use', 'abort='];

/** Prettier and ESLint refuse a decorator on a function, so sources write it as `// @inline`. */
function readFile(name, folder) {
  const path = resolve(folder, name);
  return existsSync(path)
    ? readFileSync(path, 'utf8').replace(/^\/\/ @inline$/gm, '@inline')
    : null;
}

for (const library of readdirSync('libs')) {
  const folder = `libs/${library}/assembly`;
  for (const name of existsSync(folder) ? readdirSync(folder) : []) {
    const entry = `${folder}/${name}/index.ts`;
    if (!existsSync(entry)) continue;
    const args = [entry, '-o', `dist/wasm/${name}.wasm`, ...FLAGS];
    const { error, stderr } = await asc.main(args, { readFile });
    if (error) throw new Error(`${entry} does not compile:\n${stderr.toString()}`);
  }
}
