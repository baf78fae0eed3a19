import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** From the top down. A project may import those below it, and the last six know no physics. */
const LAYERS = [
  'e2e',
  'tools',
  'cli',
  'package',
  'dashboard',
  'runner',
  'events',
  'workspace',
  'simulation',
  'formats',
  'surrogates',
  'probes',
  'transport',
  'datasets',
  'evolution',
  'kernels',
  'grids',
  'io',
  'networks',
  'tuning',
  'tracking',
  'jobs',
  'base',
];
const IMPORTS = {
  ...Object.fromEntries(LAYERS.map((name, at) => [name, LAYERS.slice(at + 1)])),
  // It reads no file.
  transport: ['evolution', 'kernels', 'grids', 'base'],
  io: ['base'],
};

export default defineConfig(
  { ignores: ['**/dist/', '.nx/', '.peers/', '.venv/', 'ektlab-runs/', 'test-results/'] },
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
  {
    files: ['{apps,libs}/**/*.ts'],
    ignores: ['**/*.test.ts', '**/testing/**'],
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: 'CallExpression[callee.name=/^mkdir/] Property[key.name="recursive"]',
          message: 'This can spin for ever. Use makeFolder from @ektlab/base.',
        },
      ],
    },
  },
  {
    files: ['{apps,libs,tools}/**/*.{ts,tsx}'],
    ignores: ['**/*.test.ts', '**/testing/**', 'libs/base/src/format.ts'],
    rules: {
      'no-restricted-properties': [
        'error',
        { property: 'toPrecision', message: 'Use rounded or withDigits from @ektlab/base.' },
      ],
    },
  },
  { files: ['apps/dashboard/web/**'], extends: [reactHooks.configs.flat.recommended] },
  {
    files: ['{apps,libs,e2e,tools}/**/*.{ts,tsx}'],
    plugins: { '@nx': nx },
    rules: {
      '@nx/enforce-module-boundaries': [
        'error',
        {
          checkDynamicDependenciesExceptions: ['@ektlab/*'],
          // Reference values belong to no project.
          allow: ['/datasets/[\\w-]+\\.json$'],
          depConstraints: Object.entries(IMPORTS).map(([source, targets]) => ({
            sourceTag: `scope:${source}`,
            onlyDependOnLibsWithTags: targets.map((target) => `scope:${target}`),
          })),
        },
      ],
    },
  },
);
