import { createGrid, sampleOnGrid } from '@ektlab/grids';
import { loadHdf5, writeHdf5 } from '@ektlab/io';
import { describe, expect, it } from 'vitest';
import { permuted } from '../testing/permuted.js';
import { readStateFile } from './read-state-file.js';
import { scratchFiles } from './testing/scratch.js';
import fc from 'fast-check';

const file = scratchFiles().path('state.h5');

async function save(grid, f, more = {}, edit?) {
  const angles = { cos_theta: { data: grid.cosTheta }, phi: { data: grid.phi } };
  await writeHdf5(file, { datasets: { p: { data: grid.p }, ...angles, f, ...more } });
  if (!edit) return;
  const opened = new (await loadHdf5()).File(file, 'a');
  edit(opened);
  opened.close();
}

describe('an HDF5 file with axes of equal length', () => {
  it('gives the same state in any order of its axes', async () => {
    const property = fc.asyncProperty(
      fc.constantFrom([9, 9, 1], [9, 9, 9], [12, 7, 7], [7, 7, 4], [8, 5, 8]),
      fc.shuffledSubarray([0, 1, 2], { minLength: 3 }),
      fc.double({ min: 0.7, max: 10, noNaN: true }),
      fc.constantFrom(0, 0.3),
      async (shape, order, squeeze, tilt) => {
        const grid = createGrid({ shape });
        const f = sampleOnGrid(grid, (p, c, phi) => {
          const size = p * Math.sqrt(1 + (squeeze ** 2 - 1) * c * c);
          return (Math.exp(-size) / size) * (1 + tilt * (c + (1 - c * c) * Math.sin(phi + 1)));
        });
        await save(grid, permuted(f, shape, order));
        expect((await readStateFile(file)).f).toEqual(f);
      },
    );
    await fc.assert(property, { seed: 7, numRuns: 60 });
  });

  const grid = createGrid({ shape: [9, 9] });

  it('says so if it is read in another order than the usual', async () => {
    const f = sampleOnGrid(grid, (p, c) => Math.exp(-p * (1 + c * c)));
    await save(grid, permuted(f, [9, 9], [1, 0]));
    expect((await readStateFile(file)).warnings.join()).toContain('read as [cos_theta, p]');
    await save(grid, permuted(f, [9, 9], [0, 1]));
    expect((await readStateFile(file)).warnings).toEqual([]);
  });

  it.each([[[0, 1]], [[1, 0]]])(
    'may have as many times as momenta, in the order %j',
    async (order) => {
      const line = createGrid({ shape: [9] });
      const t = line.p.map((_, i) => i);
      const inTime = (at) =>
        Float64Array.from([...t].flatMap((time) => [...line.p].map((p) => at(p, time))));
      const p = permuted(
        inTime((p, time) => p / (1 + time)),
        [9, 9],
        order,
      );
      const f = permuted(
        inTime((p, time) => Math.exp(-p) / (2 + time)),
        [9, 9],
        order,
      );
      await save(line, f, { t: { data: t }, p });
      const state = await readStateFile(file, { time: 3 });
      expect([state.grid.p, state.f]).toEqual([
        line.p.map((p) => p / 4),
        line.p.map((p) => Math.exp(-p) / 5),
      ]);
    },
  );

  describe('whose values fall along both', () => {
    const f = sampleOnGrid(grid, (p, c) => Math.exp(-p - 12 * c));
    const reversed = permuted(f, [9, 9], [1, 0]);

    it('is refused with the remedies', async () => {
      await save(grid, reversed);
      await expect(readStateFile(file)).rejects.toThrow(
        /\[p, cos_theta\] or \[cos_theta, p\].*dimension scales.*--columns/,
      );
    });

    it('is read by --columns', async () => {
      await save(grid, reversed);
      expect((await readStateFile(file, { columns: 'cos_theta,p' })).f).toEqual(f);
      await expect(readStateFile(file, { columns: 'p,f' })).rejects.toThrow('cannot be [p]');
    });

    it.each([
      ['a label', (opened) => opened.get('f').set_dimension_label(0, 'cos(theta)')],
      [
        'a scale',
        (opened) => {
          opened.get('p').make_scale();
          opened.get('f').attach_scale(1, '/p');
        },
      ],
    ])('is read by %s', async (_, edit) => {
      await save(grid, reversed, {}, edit);
      const state = await readStateFile(file);
      expect([state.f, state.warnings]).toEqual([f, []]);
    });
  });
});

it('--columns picks datasets by their paths', async () => {
  const grid = createGrid({ shape: [9] });
  const f = grid.p.map((p) => Math.exp(-p));
  await save(grid, { data: f.map(() => 1) }, {}, (opened) =>
    opened.create_group('final').create_dataset({ name: 'gluons', data: f }),
  );
  expect((await readStateFile(file, { columns: 'f=/final/gluons' })).f).toEqual(f);
  await expect(readStateFile(file, { columns: 'f=final/g' })).rejects.toThrow(
    'no dataset "final/g"',
  );
});
