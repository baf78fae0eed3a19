import { gzipSync } from 'node:zlib';
import { describe, expect, it } from 'vitest';
import { describeEvent } from './event.js';
import { readOne, saved } from './testing/scratch-events.js';

const range = (count: number) => [...Array(count).keys()];
const valueAt = (i: number, j: number, k: number) => 1 + i + 10 * j + 100 * k;

/** With the loops η, x and y. */
const linesOf = ([nx, ny, nz]: number[], row: (i: number, j: number, k: number) => unknown[]) =>
  range(nz).flatMap((k) =>
    range(nx).flatMap((i) => range(ny).map((j) => `${row(i, j, k).join('\t')}\n`)),
  );
/** As [η][y][x]. */
const fieldOf = ([nx, ny]: number[], slices: number[], factor: number) =>
  slices.flatMap((k) => range(ny).flatMap((j) => range(nx).map((i) => factor * valueAt(i, j, k))));
const read = (lines: string[], options = {}) =>
  readOne(saved('Event_3_charges.dat', lines.join('')), { time: 0.5, ...options });

describe("McDIPPER's file", () => {
  const SHAPE = [2, 3, 5];
  const row = (i, j, k) => [
    k / 2 - 1,
    i / 4 - 0.3,
    j / 4,
    3 * valueAt(i, j, k),
    valueAt(i, j, k),
    0.1,
    0.2,
    0,
  ];
  const LINES = linesOf(SHAPE, row);

  it("has the sum of both energies over τ, and the quarks' share", async () => {
    const { lattice, energy, quarkShare, warnings } = await read(LINES);
    expect(lattice).toEqual({
      nx: 2,
      ny: 3,
      nz: 5,
      dx: 0.25,
      dy: 0.25,
      dz: 0.5,
      x0: -0.3,
      y0: 0,
      z0: -1,
    });
    expect([[...energy], new Set(quarkShare)]).toEqual([
      fieldOf(SHAPE, range(5), 8),
      new Set([0.25]),
    ]);
    expect(warnings).toEqual([expect.stringMatching(/net charges.*are dropped/)]);
  });

  it('gives one slice, and is boost-invariant if it has no more', async () => {
    const taken = await read(LINES, { slice: 0.1 });
    const alone = await read(LINES.slice(12, 18));
    expect([...taken.energy]).toEqual(fieldOf(SHAPE, [2], 8));
    expect({ ...alone, reading: 0 }).toEqual({ ...taken, reading: 0 });
  });

  it('warns if it ends long before the η opposite to its first', async () => {
    expect((await read(LINES.slice(0, 18))).warnings[0]).toMatch(
      /starts at η = -1, but ends at 0\./,
    );
  });

  it.each([
    ['a row lost', LINES.slice(0, -1), {}, /29 rows.*2 × 3 × 5 cells need 30/],
    ['a slice lost', LINES.toSpliced(6, 6), {}, /4 values of eta.*not evenly spaced/],
    [
      'a row twice',
      [...LINES, '\n', LINES[7]],
      {},
      /line 32: the cell \(-0.3, 0.25, -0.5\) is also on line 8/,
    ],
    [
      'negative quarks',
      LINES.with(1, '-1 -0.3 0.25 33 -11 0 0 0\n'),
      {},
      /line 2: τe of the quarks is -11/,
    ],
    ['another Δη', LINES, { etaStep: 0.4 }, /--eta-step is 0.4.*its coordinates is 0.5/],
    [
      'η in third place',
      linesOf([3, 3, 2], (i, j, k) => [i, j, k, 1, 1, 0, 0, 0]),
      {},
      /should be eta, x, y/,
    ],
  ])('with %s is refused', async (_, lines, options, message) => {
    await expect(read(lines, options)).rejects.toThrow(message);
  });

  it('is read in blocks, with progress, and can be stopped', async () => {
    const shape = [21, 21, 21];
    const text = linesOf(shape, row).join('').replaceAll('\n', '\r\n');
    const fractions: number[] = [];
    const onProgress = (fraction: number) => fractions.push(fraction);
    const path = saved('long.dat', Buffer.from(`\uFEFF${text}`, 'utf16le'));
    const { energy } = await readOne(path, { time: 0.5, onProgress });
    expect(energy).toEqual(Float64Array.from(fieldOf(shape, range(21), 8)));
    expect([fractions.length > 1, fractions.at(-1)]).toEqual([true, 1]);
    await expect(readOne(path, { time: 0.5, signal: AbortSignal.abort() })).rejects.toThrow(
      /aborted/,
    );
    const cut = saved('long.gz', gzipSync(text, { level: 1 }).subarray(0, -9));
    await expect(readOne(cut)).rejects.toThrow(/gzipped, but cut short/);
  });
});

describe("KoMPoST-3D's input", () => {
  const SHAPE = [3, 3, 4];
  const STEPS = { step: 0.2, etaStep: 0.5 };
  const linesWith = (tail: number[]) =>
    linesOf(SHAPE, (i, j, k) => [i, j, k, valueAt(i, j, k), ...tail]);

  it.each([
    [[], 0],
    [[0.1, 0.2, 0], 1],
  ])('is τe at (i − ⌊N/2⌋) steps, with the charges %j', async (charges, warned) => {
    const { lattice, energy, warnings } = await read(linesWith(charges), STEPS);
    expect(lattice).toEqual({
      nx: 3,
      ny: 3,
      nz: 4,
      dx: 0.2,
      dy: 0.2,
      dz: 0.5,
      x0: -0.2,
      y0: -0.2,
      z0: -1,
    });
    expect([[...energy], warnings.length]).toEqual([fieldOf(SHAPE, range(4), 2), warned]);
  });

  it('is τ times the tensor in its first version', async () => {
    const { tensor } = await read(linesWith([2, 3, 4, 5, 6, 7, 8, 9, 10]), STEPS);
    const first = Object.entries(tensor ?? {}).map(([name, field]) => `${name} ${field[0]}`);
    expect(first.join()).toBe('tt 2,xx 4,yy 6,zz 8,tx -10,ty -12,xy -16,tz -14,xz -20,yz -18');
  });

  it.each([
    ['no step', linesWith([]), { etaStep: 0.5 }, /--step/],
    ['no Δη', linesWith([]), { step: 0.2 }, /4 slices in η.*--eta-step/],
    ['η in first place', linesOf(SHAPE, (i, j, k) => [k, i, j, 1]), STEPS, /should be x, y, eta/],
    [
      'places for indices',
      linesOf(SHAPE, (i, j, k) => [i, j, k - 2, 1]),
      STEPS,
      /those of eta would be -2 to 1/,
    ],
    [
      'x outermost and cut',
      linesOf([3, 4, 2], (j, k, i) => [i, j, k, 1]),
      STEPS,
      /ends at x = 1, but y goes on to 2/,
    ],
  ])('with %s is refused', async (_, lines, options, message) => {
    await expect(read(lines, options)).rejects.toThrow(message);
  });
});

describe("MUSIC's 18 columns at several η", () => {
  const SHAPE = [2, 2, 4];
  const HEADER = '# dummy 1 etamax= 4 xmax= 2 ymax= 2 deta= 0.5 dx= 0.4 dy= 0.4 tau= 0.5\n';
  const linesWith = (rise: number) => [
    HEADER,
    ...linesOf(SHAPE, (i, j, k) => [
      k / 2 - 1,
      0.4 * i,
      0.4 * j,
      valueAt(i, j, rise * k),
      1,
      ...Array(13).fill(0),
    ]),
  ];
  const close = (values: number[]) => values.map((value) => expect.closeTo(value, 10));

  it('are boost-invariant if they repeat one slice, as IP-Glasma does', async () => {
    const event = await read(linesWith(0));
    expect([event.lattice.nz, [...event.energy]]).toEqual([
      undefined,
      close(fieldOf(SHAPE, [0], 1)),
    ]);
    expect(describeEvent(event, 0.5, false)).toContain(
      'the same at each of 4 η, so boost-invariant',
    );
  });

  it('are slices if they differ, and must then be all there', async () => {
    const { lattice, energy } = await read(linesWith(1));
    expect([lattice.nz, lattice.z0, [...energy]]).toEqual([
      4,
      -1,
      close(fieldOf(SHAPE, range(4), 1)),
    ]);
    await expect(read(linesWith(1).slice(0, -4))).rejects.toThrow(/etamax= 4, but the rows have 3/);
  });
});
