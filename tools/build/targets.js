// An Nx plugin: every folder with a package.json gets the same four targets, so that a new project or
// WebAssembly module needs no configuration. A target in a project's own package.json replaces these.
import { dirname } from 'node:path';
import { wasmModulesOf } from './wasm-modules.js';

function buildTarget(project, workspaceRoot) {
  const modules = wasmModulesOf(`${workspaceRoot}/${project}`);
  // TypeScript is imported as source, and bundled once, by `cli:build`.
  if (!modules.length) return { executor: 'nx:noop', dependsOn: ['^build'] };
  return {
    command: `node tools/build/wasm.js ${project}`,
    cache: true,
    dependsOn: ['^build'],
    inputs: [
      '{projectRoot}/assembly/**',
      '{workspaceRoot}/tools/build/wasm*.js',
      { externalDependencies: ['assemblyscript'] },
    ],
    outputs: modules.map(({ output }) => `{workspaceRoot}/${output}`),
  };
}

function targetsOf(project, workspaceRoot) {
  const check = (command, ...inputs) => ({
    command,
    cache: true,
    inputs: ['default', '^importable', ...inputs],
  });
  return {
    build: buildTarget(project, workspaceRoot),
    test: {
      ...check(`vitest run --project unit --passWithNoTests ${project}/`, 'readByTests'),
      // Threads and child processes run the bundle.
      dependsOn: ['cli:build'],
    },
    lint: check(
      `eslint ${project} && node tools/lint/cycles.js ${project}`,
      '{workspaceRoot}/eslint.config.js',
      '{workspaceRoot}/tools/lint/**',
    ),
    typecheck: check(
      `node tools/build/typecheck.js ${project}`,
      '{workspaceRoot}/tsconfig.json',
      '{workspaceRoot}/tools/build/type{check,script}.js',
    ),
  };
}

export const createNodesV2 = [
  '{apps/*,libs/*,e2e,tools}/package.json',
  (manifests, _, { workspaceRoot }) =>
    manifests.map((manifest) => {
      const project = dirname(manifest);
      return [
        manifest,
        { projects: { [project]: { targets: targetsOf(project, workspaceRoot) } } },
      ];
    }),
];
