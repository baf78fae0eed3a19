// Compiles each `libs/LIBRARY/assembly/NAME/index.ts` to `dist/wasm/NAME.wasm`.
import { existsSync, readdirSync } from 'node:fs';
import asc from 'assemblyscript/asc';

const FLAGS = ['-O3', '--noAssert', '--runtime', 'stub', '--enable', 'simd', '--use', 'abort='];

for (const library of readdirSync('libs')) {
  const folder = `libs/${library}/assembly`;
  for (const name of existsSync(folder) ? readdirSync(folder) : []) {
    const entry = `${folder}/${name}/index.ts`;
    if (!existsSync(entry)) continue;
    const { error, stderr } = await asc.main([entry, '-o', `dist/wasm/${name}.wasm`, ...FLAGS]);
    if (error) throw new Error(`${entry} does not compile:\n${stderr.toString()}`);
  }
}
