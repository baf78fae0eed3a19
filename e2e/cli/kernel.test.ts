import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import reference from '../../datasets/physics.json';
import { ektlab, ektlabJson, ROOT, scratchFolder } from '../testing/ektlab.js';

const scratch = scratchFolder();
afterAll(scratch.remove);
const inScratch = { cwd: scratch.path };

describe('ektlab kernel', () => {
  it('prints the reference rates in the documented shape', async () => {
    const { f, pmin, pmax, debyeMass2, tStar, elastic, inelastic } = reference.rates[0];
    const result = await ektlabJson([
      'kernel',
      '--f',
      f,
      '--grid',
      '128',
      '--pmin',
      `${pmin}`,
      '--pmax',
      `${pmax}`,
    ]);
    expect(Object.keys(result)).toEqual([
      'temperature',
      'debyeMass2',
      'tStar',
      'seconds',
      'elastic',
      'inelastic',
    ]);
    expect(Object.keys(result.inelastic)).toEqual([
      'invP',
      'number',
      'energy',
      'p2',
      'pxx',
      'pyy',
      'pzz',
    ]);
    expect(result.debyeMass2 / debyeMass2).toBeCloseTo(1, 2);
    expect(result.tStar / tStar).toBeCloseTo(1, 2);
    expect(Math.abs(result.elastic.p2.value / elastic.p2.value - 1)).toBeLessThan(0.02);
    expect(Math.abs(result.inelastic.p2.value / inelastic.p2.value - 1)).toBeLessThan(0.02);
  });

  it.each([
    ['rates.csv', ['--f', '-(-1)*exp(-p^2/9)/p']],
    ['rates.h5', ['--f', 'exp(-(px^2+2*py^2+3*pz^2)/9)', '--grid', '16x7x6']],
  ])('reads its own %s back to the same result', async (out, state) => {
    const common = ['kernel', '--events', '2e4', '--workers', '1'];
    const first = await ektlabJson([...common, ...state, '--out', out], inScratch);
    const second = await ektlabJson([...common, '--input', out], inScratch);
    expect({ ...second, seconds: 0 }).toEqual({ ...first, seconds: 0 });
    if (!out.endsWith('.csv')) return;
    const lines = readFileSync(join(scratch.path, out), 'utf8').trim().split('\n');
    expect([lines[0], lines.length]).toEqual(['p,f,dfdt_elastic,dfdt_inelastic', 65]);
  });

  it("adds the quarks' mass and rates with --nf", async () => {
    const args = ['kernel', '--nf', '3', '--f', '1/(exp(p)-1)', '--quarks', '1/(exp(p)+1)'];
    const result = await ektlabJson(args);
    expect(result.temperature).toBeCloseTo(1, 9);
    expect(result.quarkMass2 / (10 / 9)).toBeCloseTo(1, 2);
    expect(Object.keys(result.quarks)).toEqual(['elastic', 'inelastic']);
    expect(result.quarks.elastic.number.value).toBeCloseTo(0, 9);
  });

  it('prints a table, and reports on stderr the range that a file does not cover', async () => {
    const input = join(ROOT, 'datasets/examples/hard-peak.csv');
    const { code, stdout, stderr } = await ektlab(['kernel', '--input', input, '--pmax', '20']);
    expect(code).toBe(0);
    expect(stdout).toMatch(/^48 +0\.01 +20 /m);
    expect(stderr).toMatch(/^warning: .* does not cover p from 15 to 20/);
  });

  it.each([
    [['--f', 'exp(-q)'], 'Column 6 of the formula'],
    [['--f', 'exp(-p)', '--grid', '9999x9999x9999'], '9999 nodes in p'],
    [['--f', 'exp(-p)', '--lambda', '-1'], 'Give a positive number'],
    [['--f', 'exp(-p)', '--screening', 'none'], 'isoHTL or debye'],
    [['--input', 'bad.csv', '--out', 'never.csv'], 'bad.csv, line 3: f is -1'],
    [['--f', 'exp(-p)', '--out', 'rates.txt'], '.csv or .h5'],
  ])('exits 2 on %j, with a message and no trace', async (args, message) => {
    writeFileSync(join(scratch.path, 'bad.csv'), 'p,f\n1,1\n2,-1\n');
    const { code, stdout, stderr } = await ektlab(['kernel', ...args, '--json'], inScratch);
    expect([code, stdout]).toEqual([2, '']);
    expect(stderr).toContain(message);
    expect(stderr).not.toMatch(/\n\s+at /);
    expect(existsSync(join(scratch.path, 'never.csv'))).toBe(false);
  });
});
