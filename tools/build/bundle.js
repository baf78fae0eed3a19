// Bundles the command line, each entry point and each `*.worker.ts` into `dist/node/lib`.
// That folder is as deep as `libs/NAME/src`, so `../../../` is the package root from both.
import { copyFileSync, readdirSync, rmSync } from 'node:fs';
import { basename } from 'node:path';
import { build } from 'esbuild';
import { ENTRY_POINTS, MANIFEST } from './entry-points.js';

const OUT = 'dist/node/lib';

const libraries = readdirSync('libs');
const sources = [
  ...libraries.map((name) => `libs/${name}/src`),
  ...readdirSync('apps').map((name) => `apps/${name}/src`),
];
const workers = sources.flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith('.worker.ts') && !file.includes('testing'))
    .map((file) => [basename(file, '.ts'), `${folder}/${file}`]),
);

/**
 * ml-matrix is CommonJS. To import it, Node first scans its whole text for the names that it
 * exports, which takes longer than to run it. So the bundle requires it.
 */
const requireMatrix = {
  name: 'require-ml-matrix',
  async setup({ onResolve, onLoad }) {
    const names = Object.keys(await import('ml-matrix')).filter((name) => name !== 'default');
    const contents = `import { createRequire } from 'node:module';
      export const { ${names} } = createRequire(import.meta.url)('ml-matrix');`;
    const namespace = 'required';
    onResolve({ filter: /^ml-matrix$/ }, ({ path }) => ({ path, namespace, sideEffects: false }));
    onLoad({ filter: /./, namespace }, () => ({ contents }));
  },
};

/** These have many files, which would take a third of a command's start to load. So they are bundled. */
const BUNDLED = ['zod', '@exodus/bytes', 'csv-parse', 'csv-stringify'];

/** Leaves out zod's messages in other languages. */
const englishZod = {
  name: 'english-zod',
  setup({ onLoad }) {
    onLoad({ filter: /zod.v4.locales.index\.js$/ }, () => ({ contents: 'export {};' }));
  },
};

const settings = {
  outdir: OUT,
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: Object.keys({
    ...MANIFEST.dependencies,
    ...MANIFEST.optionalDependencies,
    ...MANIFEST.peerDependencies,
  }).filter((name) => !BUNDLED.includes(name)),
  plugins: [requireMatrix, englishZod],
  logLevel: 'warning',
};

// A thread starts once for each core. Shared chunks would make it load all that its libraries
// export, and zod with that, so each is bundled alone, with only what it uses.
const threads = workers.filter(([, path]) => /^libs\/(kernels|surrogates|transport)\//.test(path));
const processes = workers.filter((worker) => !threads.includes(worker));

rmSync(OUT, { recursive: true, force: true });
await build({ ...settings, entryPoints: Object.fromEntries(threads) });
await build({
  ...settings,
  entryPoints: {
    ektlab: 'apps/cli/src/main.ts',
    ...ENTRY_POINTS,
    ...Object.fromEntries(processes),
  },
  splitting: true,
});
for (const name of BUNDLED) {
  const plain = name.replace('@', '').replace('/', '-');
  copyFileSync(`node_modules/${name}/LICENSE`, `${OUT}/${plain}-license.txt`);
}
