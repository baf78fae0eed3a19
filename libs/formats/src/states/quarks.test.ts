import { readFileSync } from 'node:fs';
import {
  createGrid,
  flavoursOf,
  interpolateState,
  sampleOnGrid,
  speciesParts,
} from '@ektlab/grids';
import { withHdf5, writeHdf5 } from '@ektlab/io';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { readStateFile } from './read-state-file.js';
import { scratchFiles } from './testing/scratch.js';
import { writeStateFile } from './write-state-file.js';

const { read, path } = scratchFiles();

const MOMENTA = [0.5, 1, 1.5, 2, 2.5, 3];
const bose = (p) => 1 / Math.expm1(p);
const fermi = (p) => 1 / (Math.exp(p) + 1);
const table = (header, row = (p) => [p, bose(p), fermi(p)]) =>
  `${header}\n${MOMENTA.map((p) => row(p).join(',')).join('\n')}\n`;
const partsOf = ({ grid, f }) => speciesParts(grid, f).map((part) => [...part]);
const THERMAL = [MOMENTA.map(bose), MOMENTA.map(fermi)];

describe('a table with quarks', () => {
  it.each([
    ['p,f,f_q'],
    ['k,f_g,F_Q'],
    ['# p [GeV], $f_{gluon}(p)$, $f_{quark}(p)$'],
    ['p,gluons,quarks', 'f=gluons,f_q=quarks'],
    ['', 'p,f,f_q'],
    ['', 'p=1,f=2,f_q=3'],
  ])('is read under the header "%s" and the columns %s', async (header, columns) => {
    expect(partsOf(await read(table(header), { columns, nf: 3 }))).toEqual(THERMAL);
  });

  it('needs its flavours, from the option or from a column', async () => {
    await expect(read(table('p,f,f_q'))).rejects.toThrow(/has quarks in f_q.* --nf 3/);
    const recorded = table('p,f,f_q,nf', (p) => [p, bose(p), fermi(p), 2]);
    const degeneracies = async (nf) =>
      (await read(recorded, { nf })).grid.plasma.species.map(({ degeneracy }) => degeneracy);
    expect(await degeneracies(undefined)).toEqual([16, 24]);
    expect(await degeneracies(3)).toEqual([16, 36]);
  });

  it.each([
    ['# p f f_q nf lambda', ' '],
    ['k; F_G; f_quark; N_f; lambda', ';'],
    ['p,gluons,quarks,nf,lambda', ',', 'f=gluons,f_q=quarks'],
    ['# a b c nf lambda', ' ', 'p,f,f_q'],
  ])('takes the flavours from their own column under "%s"', async (header, delimiter, columns) => {
    const text = table(header, (p) => [[p, bose(p), fermi(p), 2, 5].join(delimiter)]);
    expect(flavoursOf((await read(text, { columns })).grid.plasma)).toBe(2);
  });

  it('is read as gluons, with a warning, if that is asked for or there are no quarks', async () => {
    const empty = table('p,f,f_q', (p) => [p, bose(p), 0]);
    for (const state of [await read(table('p,f,f_q'), { nf: 0 }), await read(empty)]) {
      expect(partsOf(state)).toEqual([THERMAL[0]]);
      expect(state.warnings).toEqual([expect.stringContaining('gluons alone')]);
    }
  });

  it.each([1.001, -0.1, NaN])('is refused with its line if f_q is %d', async (bad) => {
    const text = table('p,f,f_q', (p) => [p, bose(p), p === 2 ? bad : 1]);
    await expect(read(text, { nf: 3 })).rejects.toThrow(`line 5: f_q is ${bad}.`);
  });

  it('is refused if its columns have no names, or a point has two values of f_q', async () => {
    await expect(read(table(''), { nf: 3 })).rejects.toThrow(/no header.*"f_q"/);
    await expect(read(`${table('p,f,f_q')}3,${bose(3)},0.5\n`, { nf: 3 })).rejects.toThrow(
      'line 8: f_q is 0.5 at p = 3',
    );
  });

  it('goes on past its ends as a thermal state if it is one, and falls off if it is full', async () => {
    const wide = createGrid({ shape: [16], pmax: 60, nf: 3 });
    const quarksOf = async (text) => {
      const { grid, f } = await read(text, { nf: 3 });
      return speciesParts(wide, interpolateState(grid, f, wide))[1];
    };
    const thermal = await quarksOf(table('p,f,f_q'));
    thermal.forEach((f, i) => expect(f / fermi(wide.p[i])).toBeCloseTo(1, 8));
    const full = await quarksOf(table('p,f,f_q', (p) => [p, bose(p), 0.9]));
    expect(full[0]).toBeCloseTo(0.9, 12);
    expect(full.at(-1)).toBeLessThan(1e-6);
  });

  it('is completed in its angles within 0 ≤ f_q ≤ 1, and an absent species stays absent', async () => {
    const offGrid = (quarks) => {
      const rows = MOMENTA.flatMap((p) =>
        [-0.9, -0.3, 0.3, 0.9].flatMap((c) =>
          [0.5, 2, 3.5, 5].map((phi, k) => [p, c, phi, bose(p), quarks(p, c, k)]),
        ),
      );
      return read(`p,cos_theta,phi,f,f_q\n${rows.join('\n')}\n`, { nf: 1 }).then(partsOf);
    };
    const [, dense] = await offGrid((p) => fermi(p - 2));
    dense.forEach((f, node) =>
      expect(f).toBeCloseTo(fermi(MOMENTA[Math.floor(node / 24)] - 2), 12),
    );
    expect(new Set((await offGrid(() => 0))[1])).toEqual(new Set([0]));

    const occupancy = fc.oneof(fc.constantFrom(0, 1), fc.double({ min: 0, max: 1, noNaN: true }));
    await fc.assert(
      fc.asyncProperty(fc.array(occupancy, { minLength: 8, maxLength: 8 }), async (values) => {
        const [, quarks] = await offGrid((_, c, k) => values[k + (Math.abs(c) > 0.5 ? 4 : 0)]);
        return quarks.every((f) => f >= 0 && f <= 1);
      }),
      { seed: 1, numRuns: 20 },
    );
  });
});

it('a file of gluons has no quarks in a plasma that can hold them', async () => {
  const state = await read(
    table('p,f', (p) => [p, bose(p)]),
    { nf: 3 },
  );
  expect([state.givesQuarks, partsOf(state)]).toEqual([false, [THERMAL[0], MOMENTA.map(() => 0)]]);
});

describe('HDF5 with quarks', () => {
  const [p, cosTheta] = [Float64Array.of(1, 3, 6, 9, 12), Float64Array.of(-1, -0.5, 0, 0.5, 1)];
  const squeezed = (p, c) => fermi(p * (1 + c * c));
  const rowMajor = (f) =>
    Float64Array.from([...p].flatMap((x) => [...cosTheta].map((c) => f(x, c))));
  const columnMajor = (f) =>
    Float64Array.from([...cosTheta].flatMap((c) => [...p].map((x) => f(x, c))));

  async function readDatasets(f, fq, axes = { p: { data: p }, cos_theta: { data: cosTheta } }) {
    const [gluons, quarks] = [f, fq].map((data) => ({ data, shape: [5, data.length / 5] }));
    await writeHdf5(path('own.h5'), { datasets: { ...axes, f: gluons, f_q: quarks } });
    return partsOf(await readStateFile(path('own.h5'), { nf: 3 }));
  }

  it('is read along axes in either order, or as a meshgrid, also with no gluons', async () => {
    const meshgrid = {
      p: { data: rowMajor((x) => x), shape: [5, 5] },
      cos_theta: { data: rowMajor((_, c) => c), shape: [5, 5] },
    };
    for (const gluons of [bose, () => 0]) {
      const expected = [[...rowMajor(gluons)], [...rowMajor(squeezed)]];
      expect(await readDatasets(rowMajor(gluons), rowMajor(squeezed))).toEqual(expected);
      expect(await readDatasets(columnMajor(gluons), columnMajor(squeezed))).toEqual(expected);
      expect(await readDatasets(rowMajor(gluons), rowMajor(squeezed), meshgrid)).toEqual(expected);
    }
  });

  it("takes the flavours from a user's attribute nf, and nothing from the others", async () => {
    const datasets = { p: { data: p }, f: { data: p.map(bose) }, f_q: { data: p.map(fermi) } };
    await writeHdf5(path('two.h5'), { datasets, attributes: { nf: 2, lambda: 0.3 } });
    const { grid, physics } = await readStateFile(path('two.h5'));
    expect([flavoursOf(grid.plasma), physics]).toEqual([2, { nf: 2 }]);
  });

  it('is refused with the element that is too full, or if the shapes differ', async () => {
    await expect(readDatasets(rowMajor(bose), rowMajor(fermi).with(7, 2))).rejects.toThrow(
      'element 7: f_q is 2',
    );
    await expect(readDatasets(rowMajor(bose), p.map(fermi))).rejects.toThrow('"f_q" is [5, 1]');
  });
});

describe('a written state with quarks', () => {
  it.each(['csv', 'h5'])('reads back from %s with its flavours', async (ending) => {
    for (const shape of [[6], [6, 5, 4]]) {
      const grid = createGrid({ shape, nf: 2 });
      const records = [1, 2].map((t) => {
        const f = sampleOnGrid(grid, (p, c, _, { name }) =>
          (name === 'quark' ? fermi : bose)((p * (2 + c)) / t),
        );
        return { t, grid, columns: { f } };
      });
      await writeStateFile(path(`both.${ending}`), records);
      const state = await readStateFile(path(`both.${ending}`), { time: 2 });
      expect([state.grid.nodes, state.f]).toEqual([grid.nodes, records[1].columns.f]);
    }
  });

  it.each([
    [0, 'p,f,dfdt', 1],
    [3, 'p,f,dfdt,f_q,dfdt_q,nf', 2],
  ])('of %d flavours has the columns %s and the version %d', async (nf, header, version) => {
    const grid = createGrid({ shape: [6], nf });
    const f = sampleOnGrid(grid, fermi);
    for (const name of ['a.csv', 'a.h5']) {
      await writeStateFile(path(name), [{ grid, columns: { f, dfdt: f } }]);
    }
    expect(readFileSync(path('a.csv'), 'utf8').split('\n')[0]).toBe(header);
    expect(await withHdf5(path('a.h5'), (file) => file.attribute('version'))).toBe(version);
  });
});
