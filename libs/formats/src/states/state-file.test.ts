import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createGrid, interpolateState, moments, sampleOnGrid, scaleGrid } from '@ektlab/grids';
import { writeHdf5 } from '@ektlab/io';
import { describe, expect, it } from 'vitest';
import { readStateFile } from './read-state-file.js';
import { scratchFiles } from './testing/scratch.js';
import { assertStateFileWritable, writeStateFile } from './write-state-file.js';
import fc from 'fast-check';

const { read, path, folder } = scratchFiles();

const TURN = 2 * Math.PI;
const lopsided = (p, c, phi) =>
  Math.exp(-p * (1 + 0.3 * c * c + 0.1 * c + 0.2 * Math.sqrt(1 - c * c) * Math.sin(phi + 1)));
const range = (count, at) => Array.from({ length: count }, (_, i) => at(i));
const grid = createGrid({ shape: [12, 7, 6] });
const expected = sampleOnGrid(grid, lopsided);

/** One block of lines for each p, as gnuplot has them. */
function table(
  { p = grid.p, cosTheta = grid.cosTheta, phi = grid.phi },
  print = String,
  f = lopsided,
) {
  const block = (x) =>
    [...cosTheta].flatMap((c) => [...phi].map((a) => [x, c, a, f(x, c, a)].map(print).join(' ')));
  return `p cos_theta phi f\n${[...p].map((x) => block(x).join('\n')).join('\n\n')}\n`;
}
const worstRatio = (a, b) => Math.max(...a.map((x, i) => Math.abs(x / b[i] - 1)));

describe('a file on a grid', () => {
  it.each([
    ['as it is', {}],
    ['with φ ending at 2π', { phi: [...grid.phi, TURN] }],
    ['with φ from −π to π', { phi: range(7, (k) => (TURN * (k - 3)) / 6) }],
    ['with falling axes', { p: grid.p.toReversed(), cosTheta: grid.cosTheta.toReversed() }],
  ])('keeps that grid %s, with all digits or three', async (_, axes) => {
    for (const [print, tolerance] of [
      [String, 1e-13],
      [(x) => x.toPrecision(3), 5e-3],
    ]) {
      const state = await read(table(axes, print));
      expect(state.liesOnGrid).toBe(true);
      expect([state.grid.cosTheta, state.grid.phi]).toEqual([grid.cosTheta, grid.phi]);
      expect(worstRatio(state.grid.p, grid.p)).toBeLessThan(tolerance);
      expect(worstRatio(state.f, expected)).toBeLessThan(tolerance);
    }
  });

  it('may list each pole once', async () => {
    const lines = table({})
      .split('\n')
      .filter((line) => !/^\S+ -?1 [1-9]/.test(line));
    expect(lines.length).toBeLessThan(grid.size);
    expect((await read(lines.join('\n'))).f).toEqual(expected);
  });

  it('has the symmetry of its values', async () => {
    const symmetry = async (f) => (await read(table({}, String, f))).symmetry;
    expect(await symmetry((p) => Math.exp(-p))).toBe('isotropic');
    expect(await symmetry((p, c) => Math.exp(-p - c))).toBe('axial');
    expect(await symmetry(lopsided)).toBe('none');
  });
});

describe('points off any grid', () => {
  it('are interpolated from cell centres, and the missing poles are reported', async () => {
    const state = await read(
      table({
        p: range(40, (i) => 0.4 * i),
        cosTheta: range(16, (j) => (j + 0.5) / 8 - 1),
        phi: range(12, (k) => (TURN * (k + 0.5)) / 12),
      }),
    );
    expect(state.liesOnGrid).toBe(false);
    expect(state.warnings.join()).toContain('covers cos_theta from -0.9375 to 0.9375');
    const target = createGrid({ shape: [24, 13, 10], pmin: 0.4 });
    const found = interpolateState(state.grid, state.f, target);
    const exact = sampleOnGrid(target, lopsided);
    expect(Math.max(...found.map((x, i) => Math.abs(x - exact[i])))).toBeLessThan(2e-3);
    // Each of the two cubics on 12 azimuths takes 0.2% from the first harmonic.
    expect(Math.abs(moments(target, found).pxx / moments(target, exact).pxx - 1)).toBeLessThan(
      2e-3,
    );
  });

  it('may be many, and start with an infinite f at p = 0', async () => {
    const f = (p) => (1 + Math.sin(3 * p) / 2) / Math.expm1(p);
    const state = await read(
      range(20_001, (i) => `${i / 1000} ${i ? f(i / 1000) : 'inf'}`).join('\n'),
    );
    const target = createGrid({ shape: [64] });
    expect([state.liesOnGrid, state.grid.p[0], state.grid.p.at(-1)]).toEqual([false, 0.001, 20]);
    expect(
      worstRatio(interpolateState(state.grid, state.f, target), sampleOnGrid(target, f)),
    ).toBeLessThan(1e-3);
  });

  it.each([
    ['a hole', table({}).replace(/\n15 0 0 .*/, ''), 'no point at p = 15, cos_theta = 0, phi = 0'],
    ['a hemisphere', table({ cosTheta: [0, 0.5, 1] }), 'covers cos_theta only from 0 to 1'],
    ['half a turn', table({ phi: [0, 1, 2, 3] }), 'no point between phi = 3 and 6.283'],
    [
      'a jump at 2π',
      table({ phi: [...grid.phi, TURN] }, String, (p, c, a) => 1 + a),
      'for the same point',
    ],
    ['no lattice', range(50, (i) => `${i + 1} ${Math.sin(i)} ${i / 10} 1`).join('\n'), 'scattered'],
  ])('are refused if they have %s', async (_, text, message) => {
    await expect(read(text)).rejects.toThrow(message);
  });
});

describe('an HDF5 file', () => {
  const axes = { p: { data: grid.p }, cos_theta: { data: grid.cosTheta }, phi: { data: grid.phi } };
  const mesh = (shape) => ({
    P: { data: sampleOnGrid(grid, (p) => p), shape },
    Cos_Theta: { data: sampleOnGrid(grid, (p, c) => c), shape },
    PHI: { data: sampleOnGrid(grid, (p, c, phi) => phi), shape },
    F: { data: expected, shape },
  });
  const transposed = expected.map(
    (_, n) => expected[(n % 12) * 42 + (Math.floor(n / 12) % 7) * 6 + Math.floor(n / 84)],
  );
  const readHdf5 = async (datasets, attributes) => {
    await writeHdf5(path('state.dat'), { datasets, attributes });
    return readStateFile(path('state.dat'));
  };

  it.each([
    ['axes', { ...axes, f: { data: expected, shape: grid.shape } }],
    ["axes in Fortran's order", { ...axes, f: { data: transposed, shape: [6, 7, 12] } }],
    ['a meshgrid', mesh(grid.shape)],
    ['columns', mesh([grid.size])],
  ])('is read as %s', async (_, datasets) => {
    const state = await readHdf5(datasets);
    expect([state.grid.nodes, state.f]).toEqual([grid.nodes, expected]);
  });

  it('is refused if it is incomplete, misshapen, negative or newer', async () => {
    await expect(readHdf5(axes)).rejects.toThrow('has no dataset f');
    await expect(readHdf5({ ...axes, f: { data: expected } })).rejects.toThrow(
      'f is [504], p is [12]',
    );
    await expect(readHdf5({ p: axes.p, f: { data: grid.p.map((p) => 1 - p) } })).rejects.toThrow(
      'element 3: f is -',
    );
    await expect(
      readHdf5(mesh([grid.size]), { format: 'ektlab-state', version: 3 }),
    ).rejects.toThrow('newer');
  });

  it('is refused as bad input wherever it is cut short', async () => {
    await readHdf5(mesh([grid.size]));
    const bytes = readFileSync(path('state.dat'));
    const property = fc.asyncProperty(fc.nat(bytes.length - 1), async (length) => {
      await expect(read(bytes.subarray(0, length))).rejects.toMatchObject({ name: 'InputError' });
    });
    await fc.assert(property, { seed: 5, numRuns: 30 });
  });
});

describe.each(['csv', 'h5'])('what is written as .%s', (ending) => {
  it.each([[[9]], [[9, 9]], [[6, 6, 6]]])('reads back exactly on the grid %j', async (shape) => {
    const own = createGrid({ shape, temperature: 0.37, equatorFocus: 2 });
    const f = sampleOnGrid(own, lopsided);
    await writeStateFile(path(`one.${ending}`), [
      { grid: own, columns: { f, dfdt_elastic: f.map((x) => -x) } },
    ]);
    const state = await readStateFile(path(`one.${ending}`));
    expect([state.grid.nodes, state.f, state.liesOnGrid]).toEqual([own.nodes, f, true]);
  });

  it('gives the state at a chosen time, and does not choose one itself', async () => {
    const file = path(`times.${ending}`);
    const records = [1, 2.5].map((t) => ({
      t,
      grid: scaleGrid(grid, 1 / t),
      columns: { f: expected.map((x) => x * t) },
    }));
    await writeStateFile(file, records);
    const state = await readStateFile(file, { time: 2.5 });
    expect([state.grid.nodes, state.f]).toEqual([records[1].grid.nodes, records[1].columns.f]);
    await expect(readStateFile(file)).rejects.toThrow('t = 1, 2.5. Choose one with --input-time');
    await expect(readStateFile(file, { time: 2 })).rejects.toThrow('none at 2');
    await writeStateFile(file, records.slice(1));
    expect((await readStateFile(file)).f).toEqual(state.f);
  });
});

it('checks a path for writing without touching what is there', () => {
  writeFileSync(path('kept.csv'), 'kept');
  const before = readdirSync(folder);
  assertStateFileWritable(path('kept.csv'));
  expect([readdirSync(folder), readFileSync(path('kept.csv'), 'utf8')]).toEqual([before, 'kept']);
  expect(() => assertStateFileWritable(path('kept.csv'), path('kept.csv'))).toThrow('is the input');
  expect(() => assertStateFileWritable(path('absent/out.h5'))).toThrow('folder does not exist');
  expect(() => assertStateFileWritable(path('out.txt'))).toThrow('.csv or .h5');
  expect(() => assertStateFileWritable(path('kept.csv/out.csv'))).toThrow('cannot be written');
});
