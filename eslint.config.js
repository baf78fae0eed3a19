import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

const PHYSICS = ['grids', 'kernels', 'evolution', 'datasets', 'models'];
const LEAVES = ['tuning', 'tracking', 'jobs'];

/** What each project may import. */
const IMPORTS = {
  grids: [],
  kernels: ['grids'],
  evolution: ['kernels', 'grids'],
  datasets: ['kernels', 'grids'],
  models: ['kernels', 'grids'],
  tuning: [],
  tracking: [],
  jobs: [],
  runner: [...PHYSICS, ...LEAVES],
  dashboard: ['runner', ...PHYSICS, ...LEAVES],
  cli: ['dashboard', 'runner', ...PHYSICS, ...LEAVES],
};

export default defineConfig(
  { ignores: ['**/dist/', '.nx/', '.venv/', 'ektlab-runs/', 'test-results/'] },
  js.configs.recommended,
  tseslint.configs.strict,
  {
    files: ['**/*.js'],
    languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } },
  },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: ['**/*.{test,spec}.ts', '**/testing/**', 'e2e/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  { files: ['apps/dashboard/web/**'], extends: [reactHooks.configs.flat.recommended] },
  {
    files: ['{apps,libs}/**/*.{ts,tsx}'],
    plugins: { '@nx': nx },
    rules: {
      '@nx/enforce-module-boundaries': [
        'error',
        {
          checkDynamicDependenciesExceptions: ['@ektlab/*'],
          depConstraints: Object.entries(IMPORTS).map(([source, targets]) => ({
            sourceTag: `scope:${source}`,
            onlyDependOnLibsWithTags: targets.map((target) => `scope:${target}`),
          })),
        },
      ],
    },
  },
);
