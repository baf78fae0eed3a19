import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import reference from '../../datasets/physics.json';
import withQuarks from '../../datasets/quarks.json';
import { ektlab, ektlabJson, scratchFolder } from '../testing/ektlab.js';

const scratch = scratchFolder();
afterAll(scratch.remove);
const inScratch = { cwd: scratch.path };
const linesOf = (name) => readFileSync(join(scratch.path, name), 'utf8').trim().split('\n');

describe('ektlab evolve', () => {
  it('follows the reference with default options, and goes on from its own output', async () => {
    const { f, times, moments } = reference.evolutions[1];
    const result = await ektlabJson(
      ['evolve', '--f', f, '--times', times.join(), '--out', 'states.csv'],
      inScratch,
    );
    expect(Object.keys(result)).toEqual(['times', 'seconds', 'moments']);
    expect(result.times).toEqual(times);
    for (const [name, values] of Object.entries(moments)) {
      values.forEach((value, i) => expect(result.moments[name][i] / value).toBeCloseTo(1, 2));
    }
    const lines = linesOf('states.csv');
    expect([lines[0], lines.length]).toEqual(['t,p,f,f_error', 1 + 64 * times.length]);

    const again = ['evolve', '--input', 'states.csv', '--times', '0,1'];
    const unchosen = await ektlab(again, inScratch);
    expect([unchosen.code, unchosen.stderr]).toEqual([2, expect.stringContaining('--input-time')]);
    const resumed = await ektlabJson([...again, '--input-time', '1'], inScratch);
    expect(resumed.moments.number[0]).toBe(result.moments.number[times.indexOf(1)]);
    expect(resumed.moments.number[1] / result.moments.number[times.indexOf(2)]).toBeCloseTo(1, 3);
  });

  it('makes quarks as the reference does, and goes on from its output with no --nf', async () => {
    const { f, nf, times, moments, quarks } = withQuarks.evolutions[0];
    const args = ['evolve', '--f', f, '--nf', `${nf}`, '--times', times.join()];
    const result = await ektlabJson([...args, '--out', 'quarks.csv'], inScratch);
    expect(Object.keys(result)).toEqual(['times', 'seconds', 'moments', 'quarks']);
    times.forEach((_, i) => {
      for (const [name, gluons] of Object.entries(moments)) {
        expect(Math.abs(result.moments[name][i] / gluons[i] - 1)).toBeLessThan(0.005);
        expect(Math.abs(result.quarks[name][i] - quarks[name][i]) / gluons[i]).toBeLessThan(0.005);
      }
      const share = 1 / (1 + (16 * moments.energy[i]) / (36 * quarks.energy[i]));
      expect(result.moments.quarkShare[i]).toBeCloseTo(share, 2);
    });

    const again = ['evolve', '--input', 'quarks.csv', '--input-time', '2', '--times', '4'];
    const { stdout } = await ektlab(again, inScratch);
    const [, share] = /^Plasma\nt +quarkShare\n4 +(\S+)\n\nGluons\n.*\nQuarks\n/s.exec(stdout);
    expect(Number(share)).toBeCloseTo(result.moments.quarkShare[times.indexOf(6)], 3);
  });

  it.each([
    [['--times', '0,1', '--nf', '7'], 'from 0 to 6'],
    [['--times', '0,2,1'], 'Time 3 is "1"'],
    [['--times', '0,1', '--moments', '223'], 'The moment "223"'],
    [['--times', '0,1', '--expansion', 'bjorken'], 'above 0'],
    [['--times', '0', '1', '4'], '"1" belongs to no option of evolve'],
    [['--times', '0,1', 'redis://:secret@localhost'], '"…@localhost" belongs to no option'],
    [[], '--times'],
  ])('exits 2 on %j', async (args, message) => {
    const { code, stderr } = await ektlab(['evolve', '--f', 'exp(-p)', ...args]);
    expect([code, stderr]).toEqual([2, expect.stringContaining(message)]);
  });
});

it('an evolution whose rates are past double precision says that it loses its energy', async () => {
  const args = ['--f', 'exp(-p^2)', '--lambda', '1e16', '--grid', '24', '--times', '0,1'];
  const { stderr } = await ektlab(['evolve', ...args, '--workers', '1']);
  expect(stderr).toMatch(/breaks the conservation of energy: it has \w+ [\d.]+%.*--lambda/);
});
