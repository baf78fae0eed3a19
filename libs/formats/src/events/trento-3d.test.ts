import { isInputError } from '@ektlab/base';
import { writeHdf5 } from '@ektlab/io';
import { sum } from 'd3-array';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { describeEvent } from './event.js';
import { readAll, readOne, saved, scratchPath } from './testing/scratch-events.js';

const OPTIONS = { time: 0.5, etaStep: 0.8 };
const range = (count: number) => [...Array(count).keys()];

/** Unlike under any exchange or mirror of the axes. */
const valueAt = (k: number, j: number, i: number) =>
  Number((Math.exp(0.37 * k - 0.05 * k * k) * (2 + Math.sin(1 + i + 2.3 * j + k * i))).toFixed(6));
const sliceOf = (size: number, k: number) =>
  range(size).map((j) => range(size).map((i) => valueAt(k, j, i)));
const energyOf = (size: number, slices: number[]) =>
  slices.flatMap((k) => sliceOf(size, k).flat()).map((value) => value / 0.5);
const multOf = (size: number, k: number) => 0.3 ** 2 * sum(sliceOf(size, k).flat());

const ROWS = {
  first: (size: number, count: number) => range(count).flatMap((k) => sliceOf(size, k)),
  last: (size: number, count: number) =>
    range(size * size).map((at) =>
      range(count).map((k) => valueAt(k, Math.floor(at / size), at % size)),
    ),
};
const textOf = (rows: number[][], mult?: number) =>
  (mult ? `# event 0\n# mult  = ${mult.toPrecision(10)}\n` : '') +
  rows.map((row) => `${row.join(' ')}\n`).join('');
const eventText = (axis: keyof typeof ROWS, size: number, count: number) =>
  textOf(ROWS[axis](size, count), multOf(size, Math.floor(count / 2)));
const read = (text: string, options = {}) =>
  readOne(saved('3d.dat', text), { ...OPTIONS, ...options });

describe("TRENTo-3D's text", () => {
  it('has its slices symmetric about 0, and says how it was read', async () => {
    const event = await read(eventText('first', 3, 4));
    const [x0, z0] = [-0.3, expect.closeTo(-1.2, 12)];
    expect(event.lattice).toEqual({
      nx: 3,
      ny: 3,
      nz: 4,
      dx: 0.3,
      dy: 0.3,
      dz: 0.8,
      x0,
      y0: x0,
      z0,
    });
    expect(describeEvent(event, 0.5, false)).toContain(
      'TRENTo-3D 2.0 text, 3 × 3 cells of 0.3 fm (from its mult), on 4 slices of 0.8 (from --eta-step) at η = -1.2 to 1.2',
    );
  });

  it('is read right in either version, whatever its shape, or refused', async () => {
    const sizes = fc.constantFrom(4, 7, 8, 9, 12, 13, 18, 19);
    const versions = fc.constantFrom('first' as const, 'last' as const);
    await fc.assert(
      fc.asyncProperty(versions, sizes, sizes, fc.boolean(), async (axis, size, count, isBare) => {
        fc.pre(size * size > count);
        const text = isBare ? textOf(ROWS[axis](size, count)) : eventText(axis, size, count);
        let event = await read(text, isBare ? { step: 0.3 } : {}).catch((error) => error);
        if (isBare && isInputError(event)) {
          expect(event.message).toMatch(
            /does not show which axis is η.*--eta-axis first.*--eta-axis last/,
          );
          event = await read(text, { step: 0.3, etaAxis: axis });
        }
        expect(event.lattice).toMatchObject({ nx: size, ny: size, nz: count, dx: 0.3 });
        expect([...event.energy]).toEqual(energyOf(size, range(count)));
      }),
      {
        seed: 1,
        numRuns: 25,
        examples: [
          ['first', 9, 9, false],
          ['last', 9, 9, false],
          ['last', 8, 4, true],
        ],
      },
    );
  });

  it('is refused as a cube whose mult fits either version', async () => {
    const rows = range(25).map((at) =>
      range(5).map((i) => (1 + i) * (1 + (at % 5)) * (1 + Math.floor(at / 5))),
    );
    await expect(read(textOf(rows, 0.09 * 3 * 15 ** 2))).rejects.toThrow(/which axis is η/);
  });

  it('of 2018 has η = 0 where its mult shows it, or else in the middle', async () => {
    const rows = ROWS.last(5, 4);
    expect((await read(textOf(rows, multOf(5, 2)))).lattice.z0).toBe(-1.6);
    const between = textOf(rows, (multOf(5, 1) + multOf(5, 2)) / 2);
    await expect(read(between)).rejects.toThrow(/not round.*If it is whole, give --step/);
    expect((await read(between, { step: 0.3 })).lattice.z0).toBeCloseTo(-1.2, 12);
  });

  it('takes both steps from a header that has them', async () => {
    const header = '# grid-step = 0.25\n# grid-nsteps = 5\n# grid-step-eta = 0.5\n';
    const { lattice } = await read(header + textOf(ROWS.last(5, 3)), { etaStep: undefined });
    expect([lattice.dx, lattice.dz]).toEqual([0.25, 0.5]);
  });

  it('may hold many events', async () => {
    const text = eventText('first', 3, 5);
    const events = await readAll(
      [saved('two.dat', text + text.replace('event 0', 'event 1'))],
      OPTIONS,
    );
    expect(events.map(({ lattice }) => lattice.nz)).toEqual([5, 5]);
  });

  it.each([
    [0, undefined, 2, '0'],
    [0.5, 0.8, 3, '0.8'],
    [-2, 0.8, 0, '-1.6'],
  ])('gives the slice nearest to %f alone', async (slice, etaStep, k, place) => {
    const event = await read(eventText('last', 4, 5), { slice, etaStep });
    expect([event.lattice.nz, [...event.energy]]).toEqual([undefined, energyOf(4, [k])]);
    expect(describeEvent(event, 0.5, false)).toContain(
      `the slice at η = ${place} of 5, as boost-invariant`,
    );
  });

  const whole = eventText('first', 6, 5);
  const flat = sliceOf(16, 0);
  const mult = multOf(16, 0);
  it.each([
    ['no Δη', whole, { etaStep: undefined }, /5 slices in η of 6 × 6 cells.*--eta-step/],
    ['no Δη to find a slice by', whole, { etaStep: undefined, slice: 1 }, /--eta-step/],
    ['an η outside it', whole, { slice: 2.01 }, /--slice is 2.01.*η = -1.6 to 1.6/],
    ['the other axis', whole, { etaAxis: 'last' }, /can only be 5 slices of 6 × 6 cells/],
    ['its last slices lost', textOf(ROWS.first(6, 3), multOf(6, 2)), { step: 0.3 }, /cut short/],
    [
      'a bad first row, without which it is of 2.0',
      textOf(ROWS.last(6, 5)).replace(' ', '* '),
      { step: 0.3 },
      /line 1: .*"[\d.]+\*".* not a number/,
    ],
    [
      'a short first row',
      textOf(ROWS.last(6, 5)).replace(/^\S+ \S+/, '0'),
      { step: 0.3 },
      /line 1: it has 4 numbers, but line 2 has 5/,
    ],
    ['half a slice lost', textOf(ROWS.first(6, 5).slice(0, -3)), {}, /27 rows of 6.*cut short/],
    [
      'one slice',
      textOf(flat, mult),
      { slice: 0 },
      /no slices in η. Leave out --slice and --eta-step/,
    ],
    [
      'a square cut to 9 rows',
      textOf(flat.slice(0, 9), mult),
      { step: 0.3 },
      /9 rows of 16.*cut short/,
    ],
    ['a square and another', textOf([...flat, ...sliceOf(16, 1)], mult), { step: 0.3 }, /joined/],
    [
      'a square whose lines were wrapped',
      textOf(
        flat.flatMap((row) => [row.slice(0, 8), row.slice(8)]),
        mult,
      ),
      { step: 0.3 },
      /joined/,
    ],
  ])('with %s is refused', async (_, text, options, message) => {
    await expect(read(text, options)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
  });
});

describe("TRENTo-3D's HDF5", () => {
  async function readCube(axis: keyof typeof ROWS, attributes, options = {}) {
    const data = Float64Array.from(ROWS[axis](5, 5).flat());
    await writeHdf5(scratchPath('3d.hdf'), {
      datasets: { event_0: { data, shape: [5, 5, 5], attributes } },
    });
    return readOne(scratchPath('3d.hdf'), { time: 0.5, ...options });
  }

  it('is of 2018 if it has deta, and of version 2.0 if not', async () => {
    const mult = multOf(5, 2);
    const old = await readCube('last', { mult, dxy: 0.3, deta: 0.8 });
    const recent = await readCube('first', { mult }, OPTIONS);
    expect([old.reading.format, recent.reading.format]).toEqual([
      'TRENTo-3D of 2018 HDF5',
      'TRENTo-3D 2.0 HDF5',
    ]);
    for (const { lattice, energy, header } of [old, recent]) {
      expect(lattice).toMatchObject({ nz: 5, dx: 0.3, dz: 0.8, z0: -1.6 });
      expect([[...energy], header]).toEqual([energyOf(5, range(5)), { mult }]);
    }
  });

  it('is refused as a bare cube, or against its own Δη', async () => {
    await expect(readCube('last', {}, { ...OPTIONS, step: 0.3 })).rejects.toThrow(
      /which axis is η/,
    );
    await expect(readCube('last', { dxy: 0.3, deta: 0.5 }, OPTIONS)).rejects.toThrow(
      /--eta-step is 0.8, but the step from its deta is 0.5\./,
    );
  });
});
