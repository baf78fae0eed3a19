import { existsSync, readFileSync } from 'node:fs';
import { gzipSync } from 'node:zlib';
import { withHdf5, writeHdf5 } from '@ektlab/io';
import {
  landauMatchField,
  createTensorField,
  setTensorAt,
  EVEN_COMPONENTS,
} from '@ektlab/transport';
import { describe, expect, it } from 'vitest';
import { readEventFields, readEventSummary } from './read-result.js';
import { readOne, saved, scratchPath } from './testing/scratch-events.js';
import { writeEvent } from './write-event.js';
import fc from 'fast-check';

const HBAR_C = 0.1973269804;
const LATTICE = { nx: 3, ny: 2, dx: 0.5, dy: 0.5, x0: -0.5, y0: -0.5 };

/**
 * At rest, e = 6, P_x = 3, P_y = 2, P_L = 1 and T^xy = 0.4. Here it moves along x at 0.6, with
 * γ = 1.25 and γv = 0.75.
 */
const MOVING = {
  tt: 1.25 ** 2 * 6 + 0.75 ** 2 * 3,
  tx: 1.25 * 0.75 * 9,
  ty: 0.75 * 0.4,
  xx: 0.75 ** 2 * 6 + 1.25 ** 2 * 3,
  xy: 1.25 * 0.4,
  yy: 2,
  zz: 1,
};

/** The cell ix = 2, iy = 0 moves, the cell ix = 0, iy = 1 is thermal, and the others are empty. */
function frameAt(time: number) {
  const tensor = createTensorField(6);
  setTensorAt(tensor, 2, MOVING);
  setTensorAt(tensor, 3, { tt: 3 * time, tx: 0, ty: 0, xx: time, xy: 0, yy: time, zz: time });
  return { time, tensor, fluid: landauMatchField(tensor) };
}

function resultWith(regulator?: number) {
  return {
    name: 'pair',
    origin: 'two cells',
    lattice: LATTICE,
    times: [1, 2],
    settings: { collisions: 'none', geometry: 'bjorken' as const, regulator },
    observables: { energy: [3.5, 8.5] },
    warnings: ['τ is late'],
    frames: [frameAt(1), frameAt(2)],
  };
}

async function linesOf(format, regulator?: number) {
  await writeEvent(scratchPath('out.txt'), resultWith(regulator), format);
  const [header, ...lines] = readFileSync(scratchPath('out.txt'), 'utf8').trimEnd().split('\n');
  return { header, rows: lines.map((line) => (line ? line.split(' ').map(Number) : [])) };
}

const close = (values: ArrayLike<number>) =>
  Array.from(values, (value) => expect.closeTo(value, 9));

describe("MUSIC's file", () => {
  it('has its header by position, x outer, and no empty lines', async () => {
    const { header, rows } = await linesOf('music');
    expect(header).toBe('# tau_in_fm 2 etamax= 1 xmax= 3 ymax= 2 deta= 0 dx= 0.5 dy= 0.5');
    expect(rows.map((row) => row.slice(0, 3))).toEqual(
      [-0.5, 0, 0.5].flatMap((x) => [-0.5, 0].map((y) => [0, x, y])),
    );
    expect(rows[0].slice(3)).toEqual([0, 1, ...Array(13).fill(0)]);
  });

  it('has e in GeV/fm³, and the boosted π in fm⁻⁴ with π^ηη over τ²', async () => {
    const pi = [0.75 ** 2, 1.25 * 0.75, 0.3, 0, 1.25 ** 2, 0.5, 0, 0, 0, -1 / 4];
    expect((await linesOf('music')).rows[4].slice(3)).toEqual(
      close([6, 1.25, 0.75, 0, 0, ...pi.map((value) => value / HBAR_C)]),
    );
  });

  it('has π scaled by the regulator, with e and u as they were', async () => {
    const [raw, regulated] = [
      (await linesOf('music')).rows[4],
      (await linesOf('music', 0.5)).rows[4],
    ];
    const factor = 0.5 / (Math.sqrt(6 * (1 + 1 + 2 * 0.4 ** 2)) / 6);
    expect(regulated).toEqual(close(raw.map((value, column) => value * (column < 8 ? 1 : factor))));
  });
});

describe("KoMPoST's file", () => {
  it('has indices, y outer, and its off-diagonal parts negated', async () => {
    const { rows } = await linesOf('kompost');
    expect(rows.map((row) => row.slice(0, 2).join())).toEqual([
      '0,0',
      '1,0',
      '2,0',
      '',
      '0,1',
      '1,1',
      '2,1',
    ]);
    expect(rows[2].slice(2)).toEqual(close([11.0625, 8.0625, 2, 1, -8.4375, -0.3, 0, -0.5, 0, 0]));
  });

  it('holds an ideal fluid with a regulator of 0', async () => {
    const { rows } = await linesOf('kompost', 0);
    expect(rows[2].slice(2)).toEqual(close([10.5, 6.5, 2, 2, -7.5, 0, 0, 0, 0, 0]));
  });
});

it.each([
  ['h5', 'again.h5'],
  ['kompost', 'again.txt'],
  ['music', 'again.txt.gz'],
] as const)('what is written as %s reads back, at its own time only', async (format, name) => {
  await writeEvent(scratchPath(name), resultWith(), format);
  const { lattice, tensor } = await readOne(scratchPath(name), { time: 2 });
  expect(lattice).toEqual(LATTICE);
  for (const part of EVEN_COMPONENTS) {
    expect([...(tensor?.[part] ?? [])]).toEqual(close(frameAt(2).tensor[part]));
  }
  await expect(readOne(scratchPath(name), { time: 1.5 })).rejects.toThrow(
    /holds the state at (1, )?2 fm/,
  );
});

it.each(['h5', 'kompost', 'music'] as const)('a grid keeps its place through %s', (format) => {
  const count = fc.integer({ min: 1, max: 5 });
  const step = fc.constantFrom(0.2, 1 / 3, 1);
  const shift = fc.constantFrom(0, -0.5, -1, -1.5, -2, 7.25);
  return fc.assert(
    fc.asyncProperty(count, count, step, step, shift, shift, async (nx, ny, dx, dy, i, j) => {
      const lattice = { nx, ny, dx, dy, x0: i * dx, y0: j * dy };
      const tensor = createTensorField(nx * ny);
      setTensorAt(tensor, 0, MOVING);
      const frames = [{ time: 2, tensor, fluid: landauMatchField(tensor) }];
      const path = scratchPath('Tmunu-t0.2-0.result');
      await writeEvent(path, { ...resultWith(), times: [2], lattice, frames }, format);
      const read = (await readOne(path, { time: 2 })).lattice;
      expect(Object.values(read)).toEqual(close(Object.values(lattice)));
    }),
    { seed: 1, numRuns: 15 },
  );
});

describe('the HDF5 file', () => {
  it('keeps every time, the observables and where it came from', async () => {
    const path = scratchPath('whole.h5');
    await writeEvent(path, resultWith());
    expect(await readEventSummary(path)).toEqual({ ...resultWith(), frames: undefined });
    const { e, pl_over_pt } = await readEventFields(path, 0, ['e', 'pl_over_pt']);
    expect([...e]).toEqual(close([0, 0, 6, 3, 0, 0]));
    expect([...pl_over_pt]).toEqual(close([0, 0, 0.4, 1, 0, 0]));
    const gzipped = saved('whole.h5.gz', gzipSync(readFileSync(path)));
    expect((await readOne(gzipped, { time: 1 })).energy[3]).toBe(3);
  });

  it('of a later version is refused', async () => {
    const attributes = { format: 'ektlab-event', version: 6 };
    await writeHdf5(scratchPath('later.h5'), { attributes, datasets: {} });
    await expect(readOne(scratchPath('later.h5'))).rejects.toThrow(/version 6. Upgrade ektlab/);
  });
});

it.each([
  ['ux', 2],
  ['e', -1],
  ['e', NaN],
] as const)('no file is written with %s = %f in a cell', async (field, value) => {
  const result = resultWith();
  result.frames[1].fluid[field][2] = value;
  await expect(writeEvent(scratchPath('unsound.txt'), result, 'music')).rejects.toThrow(/Cell 2/);
  expect(existsSync(scratchPath('unsound.txt'))).toBe(false);
});

it('keeps the spectra of a result, which only then has version 5', async () => {
  const rows = (first: number) => [
    [0, 0, 0],
    [first, first + 1, first + 2],
  ];
  const photons = { pt: [2, 0.5, 1], yield: rows(1), v2: rows(-4) };
  const dileptons = { mass: [1, 2, 3], yield: rows(7), polarisation: rows(10) };
  const versionIn = (name: string) =>
    withHdf5(scratchPath(name), (file) => Number(file.attribute('version')));
  await writeEvent(scratchPath('bright.h5'), { ...resultWith(), photons, dileptons });
  await writeEvent(scratchPath('dark.h5'), resultWith());
  expect(await readEventSummary(scratchPath('bright.h5'))).toMatchObject({ photons, dileptons });
  expect(await readEventSummary(scratchPath('dark.h5'))).not.toHaveProperty('photons');
  expect([await versionIn('bright.h5'), await versionIn('dark.h5')]).toEqual([5, 1]);
});
