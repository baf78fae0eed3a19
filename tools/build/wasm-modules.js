import { existsSync, readdirSync, readFileSync } from 'node:fs';

function asksForFusion(folder) {
  return readdirSync(folder).some((file) =>
    readFileSync(`${folder}/${file}`, 'utf8').includes('ASC_FEATURE_RELAXED_SIMD'),
  );
}

/**
 * What a project's `assembly/NAME/index.ts` are compiled to. A module whose source asks whether it has
 * relaxed SIMD is built a second time with that, for the Nodes that have fused multiply-add.
 */
export function wasmModulesOf(project) {
  const folder = `${project}/assembly`;
  const names = existsSync(folder) ? readdirSync(folder) : [];
  return names
    .filter((name) => existsSync(`${folder}/${name}/index.ts`))
    .flatMap((name) =>
      (asksForFusion(`${folder}/${name}`) ? [false, true] : [false]).map((isFused) => ({
        entry: `${folder}/${name}/index.ts`,
        output: `dist/wasm/${name}${isFused ? '.fused' : ''}.wasm`,
        isFused,
      })),
    );
}
