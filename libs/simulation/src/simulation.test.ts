import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { radialMoment } from '@ektlab/grids';
import { afterAll, describe, expect, it } from 'vitest';
import { evaluateKernel } from './evaluate-kernel.js';
import { placeState } from './place-state.js';
import { simulate } from './simulate.js';

const folder = mkdtempSync(join(tmpdir(), 'ektlab simulation '));
afterAll(() => rmSync(folder, { recursive: true }));

/** The state at t = 0, with no kernel evaluated. */
async function start(request) {
  const { frames, warnings } = await simulate({ times: [0], workers: 1, ...request });
  return { ...frames[0], warnings: warnings.join('\n') };
}

function thermalTable(momenta) {
  const input = join(folder, 'thermal.csv');
  writeFileSync(input, `p,f\n${momenta.map((p) => `${p},${1 / Math.expm1(p / 2)}`).join('\n')}`);
  return input;
}

describe('the grid of a formula', () => {
  it.each([
    ['1/(exp(sqrt(px^2+py^2+pz^2)/1000)-1)', [64, 1, 1], 10, 15_000],
    ['(1+cos_theta/2)/(exp(1000*p)-1)', [32, 25, 25], 1e-4, 0.015],
  ])('%s has the default shape and cutoffs', async (formula, shape, pmin, pmax) => {
    const { grid, warnings } = await start({ formula });
    expect([grid.shape, warnings]).toEqual([shape, '']);
    expect(grid.p[0] / pmin).toBeCloseTo(1, 6);
    expect(grid.p.at(-1) / pmax).toBeCloseTo(1, 6);
  });

  it.each([0.001, 1000])('gives rates that scale with a state of scale %d', async (scale) => {
    const [unit, scaled] = await Promise.all(
      [1, scale].map((s) => evaluateKernel({ formula: `exp(-(p/${s})^2/4)*${s}/p` })),
    );
    expect(scaled.temperature / unit.temperature / scale).toBeCloseTo(1, 6);
    expect(scaled.elastic.p2.value / unit.elastic.p2.value / scale ** 6).toBeCloseTo(1, 4);
    expect(scaled.inelastic.number.value / unit.inelastic.number.value / scale ** 4).toBeCloseTo(
      1,
      4,
    );
  });

  it.each([
    ['1e-3*exp(-p)', 6e-3],
    ['1e-6*exp(-(p-50)^2)', 1e-6 * Math.sqrt(Math.PI) * (50 ** 3 + 75)],
    ['1/(1+p^6)', Math.PI / (3 * Math.sqrt(3))],
    ['1/(1+p^5)', Math.PI / (5 * Math.sin(Math.PI / 5))],
    ['1e-4*(p<2)', 4e-4],
    ['exp(-p)+exp(-(p-6)^2/0.01)', 6 + 0.1 * Math.sqrt(Math.PI) * (216 + 0.09)],
    ['1e12*exp(-p^2)', 5e11],
    ['1e-3*exp(-p)*(1+cos_theta/2)', 6e-3],
    ['1e-4*exp(-(p-20)^2)*(1+px/p/2)', 1e-4 * Math.sqrt(Math.PI) * (20 ** 3 + 30)],
    ['1e5*exp(-p^2)*(1+cos_theta/2)', 5e4],
    ['exp(-p)*exp(-(30*cos_theta)^2)', (6 * Math.sqrt(Math.PI)) / 60],
  ])('holds the energy of %s, also under expansion', async (formula, integral) => {
    for (const course of [{}, { expansion: 'bjorken', times: [1, 2] }]) {
      const { grid, f, warnings } = await placeState({ formula, ...course });
      const energy = 2 * Math.PI ** 2 * radialMoment(grid, f, 1);
      expect(Math.abs(energy / integral - 1)).toBeLessThan(0.01);
      expect(warnings).toEqual([]);
    }
  });

  it('keeps a shape that is given, and widens its cutoffs', async () => {
    const { grid, moments } = await start({ formula: '1e-3*exp(-p)', grid: [80] });
    expect(grid.shape).toEqual([80, 1, 1]);
    expect((2 * Math.PI ** 2 * moments.energy) / 6e-3).toBeCloseTo(1, 2);
  });

  it('warns of energy that is cut off, with a cutoff that cures it', async () => {
    const formula = '1e-3*exp(-p)';
    const [, pmax] = /cuts off \d+% of the energy, above .* --pmax ([\d.]+\d)/.exec(
      (await start({ formula, pmax: 3 })).warnings,
    );
    expect((await start({ formula, pmax: Number(pmax) })).warnings).toBe('');
    expect((await start({ formula: 'exp(-p)', pmin: 2 })).warnings).toContain(
      '14% of the energy, below',
    );
  });

  it('warns of a cutoff so low that an evolution would crawl, only on a grid with angles', async () => {
    const request = { formula: 'exp(-p)', pmin: 1e-8, pmax: 20 };
    expect((await start({ ...request, grid: [32, 5] })).warnings).toContain('Try --pmin 0.002');
    expect((await start(request)).warnings).toBe('');
  });

  it('reports the progress of a Monte Carlo evaluation', async () => {
    const progress: number[] = [];
    const request = { formula: 'exp(-p)', grid: [8, 5], events: 1000, workers: 1 };
    await evaluateKernel(request, { onProgress: (fraction) => progress.push(8 * fraction) });
    expect(progress).toEqual([1, 2, 3, 4, 5, 6, 7, 8]);
  });

  it('warns of a peak that falls between the nodes of a given grid', async () => {
    expect((await start({ formula: 'exp(-p)+exp(-(p-6)^2/0.01)', grid: [64] })).warnings).toContain(
      'does not resolve',
    );
  });

  it('takes a state with no finite energy if it is cut off', async () => {
    const { moments } = await start({ formula: '1/p', pmax: 3 });
    expect(moments.energy / (9 / (2 * Math.PI ** 2))).toBeCloseTo(1, 2);
  });

  it.each([
    [{}, 'No state is given'],
    [{ formula: 'exp(-p)', input: 'a.csv' }, 'Give one of them'],
    [{ formula: 'exp(-p)*(3-p)' }, /gives f = -\S+ at p = 3/],
    [{ formula: '-1' }, 'gives f = -1'],
    [{ formula: 'sqrt(-p)' }, 'gives f = NaN'],
    [{ formula: '0*p' }, 'is zero on the whole grid'],
    [{ formula: '1/p' }, 'has no finite energy'],
    [{ formula: 'exp(-p)+exp(-((p-6)/0.01)^2)*(1+px/p)' }, 'too sharp for the finest default grid'],
    [{ formula: '1e-9*exp(-p)' }, 'too dilute for the kernels'],
    [{ formula: 'exp(-p-pz^2)', grid: [64] }, 'depends on direction, but the grid 64 is isotropic'],
    [{ formula: 'exp(-p-px^2)', grid: [16, 9] }, 'depends on phi'],
    [{ formula: 'exp(-p)', pmax: 1e5 }, 'outweighs the state'],
    [{ formula: '1e-30*exp(-p)', pmax: 20 }, 'outweighs the state'],
    [{ formula: 'exp(-p)', pmin: 3, pmax: 2 }, '0 < pmin < pmax'],
    [
      { formula: 'exp(-p)', grid: [1024], times: Array.from({ length: 1e5 }, (_, i) => i) },
      'too many',
    ],
  ])('refuses bad input (%#)', async (request, message) => {
    const error = await start(request).catch((thrown) => thrown);
    expect(error.name).toBe('InputError');
    expect(error.message).toMatch(message);
  });
});

describe('the grid of a file', () => {
  it('is its own, with a warning if that ends too soon', async () => {
    const momenta = Array.from({ length: 40 }, (_, i) => (i + 1) / 4);
    const { grid, warnings } = await start({ input: thermalTable(momenta) });
    expect([...grid.p]).toEqual(momenta);
    expect(warnings).toMatch(
      /covers only p from 0.25 to 10: about 25% of the energy would lie above/,
    );
  });

  it('is its own however dense, with a warning if an evolution on it is slow', async () => {
    const input = thermalTable(Array.from({ length: 401 }, (_, i) => (i + 1) / 10));
    const { grid, warnings } = await start({ input });
    expect([grid.size, warnings]).toEqual([401, expect.stringContaining('is slow. --grid 128')]);
  });

  it('is the default for points that make none, and the rest of the range is reported', async () => {
    const { grid, f, warnings } = await start({
      input: thermalTable([0.5, 0.51, 2, 3, 7, 7.1, 20]),
    });
    expect(grid.shape).toEqual([64, 1, 1]);
    expect(grid.p[63] / 30).toBeCloseTo(1, 3);
    f.forEach((value, i) => expect(value * Math.expm1(grid.p[i] / 2)).toBeCloseTo(1, 9));
    expect(warnings).toMatch(/does not cover p from 0.02 to 0.5 and from 20 to 30/);
  });
});

it('refuses a table that was cut short in its last number, and reads one that lacks a line end', async () => {
  const rows = Array.from({ length: 30 }, (_, i) => `${i + 1} ${Math.exp(-i).toExponential(6)}`);
  const input = join(folder, 'cut.dat');
  writeFileSync(input, rows.join('\n'));
  expect((await start({ input })).f.at(-1) / Math.exp(-29)).toBeCloseTo(1, 5);
  writeFileSync(input, rows.join('\n').slice(0, -1));
  await expect(start({ input })).rejects.toThrow(/line 30: the file stops with no line end/);
});

describe('a simulation', () => {
  it('adds the moments M_nlm, which give the pressures', async () => {
    const formula = 'exp(-(px^2+2*py^2+3*pz^2)/9)';
    const { moments } = await start({
      formula,
      grid: [24, 25, 12],
      moments: ['200', '220', '222'],
    });
    expect(Object.keys(moments).slice(7)).toEqual(['M200', 'M220', 'M222', 'M222Im']);
    expect((moments.M200 + 2 * moments.M220) / (3 * moments.M200)).toBeCloseTo(
      moments.pzz / moments.energy,
      10,
    );
    expect(moments.M200 / (Math.PI ** 2 / 30)).toBeCloseTo(1, 2);
    expect(moments.M222).toBeGreaterThan(0);
  });

  it('reports frames and progress as it goes, and stops at a signal', async () => {
    const stop = new AbortController();
    const [times, fractions] = [[], []];
    const run = simulate(
      { formula: 'exp(-p^2)', times: [0, 1, 4] },
      {
        signal: stop.signal,
        onProgress: (fraction) => fractions.push(fraction),
        onFrame: ({ t }) => times.push(t) === 2 && stop.abort(),
      },
    );
    await expect(run).rejects.toMatchObject({ name: 'AbortError' });
    expect([times, fractions.at(-1)]).toEqual([[0, 1], 0.25]);
  });

  it.each([
    ['formula', () => ({ formula: '1/(exp(p/2)-1)' })],
    [
      'isotropic file',
      () => ({ input: thermalTable(Array.from({ length: 60 }, (_, i) => (i + 1) / 2)) }),
    ],
  ])('streams a thermal %s freely under expansion', async (_, state) => {
    const request = { times: [0.5, 2], expansion: 'bjorken', collisions: false, workers: 1 };
    const { moments, frames } = await simulate({ ...state(), ...request });
    // With f = f₀(√(pT² + 16 pz²)), the angular integrals are elementary.
    const arc = Math.atan(Math.sqrt(15)) / Math.sqrt(15);
    const [energy, pressure] = [(1 / 16 + arc) / 2, (arc - 1 / 16) / 30];
    expect(frames[0].grid.symmetry).toBe('axial');
    expect(moments.energy[1] / moments.energy[0] / energy).toBeCloseTo(1, 2);
    expect(Math.abs(moments.plOverE[1] / (pressure / energy) - 1)).toBeLessThan(0.01);
    expect(moments.temperature[0]).toBeCloseTo(2, 2);
    expect((moments.wTilde[0] * 4 * Math.PI * 0.557) / (0.5 * 2)).toBeCloseTo(1, 1);
  });

  it('leaves a state as it is without collisions', async () => {
    const { moments } = await simulate({ formula: 'exp(-p^2)', times: [0, 5], collisions: false });
    expect(moments.number[1]).toBeCloseTo(moments.number[0], 14);
  });
});
