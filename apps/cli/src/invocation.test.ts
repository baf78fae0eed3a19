import { afterEach, expect, test, vi } from 'vitest';
import { suggestedCommand } from './invocation.js';

afterEach(() => vi.unstubAllEnvs());

test.each([
  ['ektlab', 'run', 'npm run -s ektlab -- list'],
  [undefined, 'exec', 'npx ektlab list'],
  [undefined, undefined, 'ektlab list'],
])('in the package %s, under npm %s, a suggestion reads "%s"', (name, command, expected) => {
  vi.stubEnv('npm_package_name', name);
  vi.stubEnv('npm_command', command);
  expect(suggestedCommand('list')).toBe(expected);
});
