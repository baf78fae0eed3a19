import { readdirSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, it, vi } from 'vitest';
import gluons from '../../datasets/physics.json';
import quarks from '../../datasets/quarks.json';
import { ektlab, ektlabJson, scratchFolder, startEktlab } from '../testing/ektlab.js';

const scratch = scratchFolder();
afterAll(scratch.remove);
const inScratch = (name) => join(scratch.path, name);

it.each([
  { ...gluons.etaOverS[1], nf: 0, screening: 'debye' },
  { ...quarks.etaOverS[0], screening: 'isoHTL' },
  { ...quarks.etaOverS[4], screening: 'debye' },
])('viscosity prints the reference η/s for N_f = $nf at λ = $lambda', async (row) => {
  const flags = ['nf', 'lambda', 'screening'].flatMap((name) => [`--${name}`, String(row[name])]);
  const result = await ektlabJson(['viscosity', ...flags]);
  expect(Object.keys(result)).toEqual(['etaOverS', 'error']);
  expect(Math.abs(result.etaOverS / row[row.screening] - 1)).toBeLessThan(0.02);
});

it('Ctrl-C ends an evolution, keeps the times reached and spares an earlier result', async () => {
  for (const name of ['long.csv', 'long.partial.csv']) writeFileSync(inScratch(name), 'earlier');
  const { child, output, done } = startEktlab(
    [
      'evolve',
      '--f',
      'exp(-(px^2+py^2+4*pz^2)/9)',
      '--grid',
      '16x9',
      '--events',
      '1e6',
      '--workers',
      '1',
    ].concat(['--times', '0,1e-6,1e9', '--out', 'long.csv', '--overwrite', '--json']),
    { cwd: scratch.path },
  );
  await vi.waitFor(() => expect(output.stderr).toMatch(/evolve \d+% t = /), { timeout: 100_000 });
  child.kill('SIGINT');
  const { code, stdout, stderr } = await done;
  expect([code, stdout]).toEqual([130, '']);
  expect(stderr).toContain('up to 0.000001 are in long.partial-2.csv');
  expect(readdirSync(scratch.path).filter((name) => name.startsWith('long'))).toEqual([
    'long.csv',
    'long.partial-2.csv',
    'long.partial.csv',
  ]);
  expect(readFileSync(inScratch('long.csv'), 'utf8')).toBe('earlier');
  expect(readFileSync(inScratch('long.partial.csv'), 'utf8')).toBe('earlier');
  expect(readFileSync(inScratch('long.partial-2.csv'), 'utf8').trim().split('\n')).toHaveLength(
    1 + 2 * 16 * 9,
  );
});

describe('with a heap of 64 MB, input past a limit is refused', () => {
  const file = (name, content, size = content.length) => {
    writeFileSync(inScratch(name), content);
    truncateSync(inScratch(name), size);
    return ['--input', inScratch(name)];
  };

  it.each([
    ['at most 4000000', () => ['--f', 'exp(-p)', '--grid', '1024x1024x1024']],
    ['at most 10000', () => ['--f', 'p+'.repeat(10_000)]],
    ['more than 100 deep', () => ['--f', '('.repeat(9000)]],
    ['more than 512 MiB', () => file('huge.csv', 'p,f\n', 2 ** 33)],
    ['more than 10000 characters', () => file('line.csv', '1,'.repeat(5e7))],
    ['more than 4000000 points', () => file('rows.csv', '1,1\n'.repeat(5e6))],
  ])('%s', async (message, state) => {
    const env = { NODE_OPTIONS: '--max-old-space-size=64' };
    const { code, stderr } = await ektlab(['kernel', ...state()], { env });
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});
