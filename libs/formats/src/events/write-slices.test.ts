import { existsSync, readFileSync } from 'node:fs';
import { withHdf5 } from '@ektlab/io';
import {
  createTensorField,
  HBAR_C,
  landauMatchField,
  setTensorAt,
  TENSOR_COMPONENTS,
  type Lattice,
} from '@ektlab/transport';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { describeEvent } from './event.js';
import { formulaEvent } from './formula-event.js';
import { musicInput } from './music-output.js';
import { readEventFields, readEventSummary } from './read-result.js';
import { readOne, scratchPath } from './testing/scratch-events.js';
import { assertFormat, writeEvent } from './write-event.js';

const PLANE = { nx: 2, ny: 1, dx: 0.5, dy: 0.5, x0: -0.5, y0: 0 };
const LATTICE = { ...PLANE, nz: 2, dz: 0.25, z0: -0.25 };

/**
 * At rest, e = 6, P_x = 1, P_y = 2, P_z = 3, T^xz = 0.4 and T^yz = −0.2. Here it moves along z at 0.6,
 * with γ = 1.25 and γv = 0.75.
 */
const MOVING = {
  tt: 11.0625,
  tz: 8.4375,
  zz: 8.0625,
  xx: 1,
  yy: 2,
  tx: 0.3,
  xz: 0.5,
  ty: -0.15,
  yz: -0.25,
};

/** The cell n holds n + 1 times that, at 2 fm. */
function resultOn(lattice: Lattice) {
  const cells = lattice.nx * lattice.ny * (lattice.nz ?? 1);
  const tensor = createTensorField(cells, TENSOR_COMPONENTS);
  for (let cell = 0; cell < cells; cell++) {
    const scaled = Object.entries(MOVING).map(([name, value]) => [name, (cell + 1) * value]);
    setTensorAt(tensor, cell, Object.fromEntries(scaled));
  }
  const settings = { collisions: 'none', geometry: 'bjorken' as const };
  const frames = [{ time: 2, tensor, fluid: landauMatchField(tensor) }];
  return {
    name: 'jet',
    origin: 'by hand',
    lattice,
    times: [2],
    settings,
    observables: { energy: [1] },
    warnings: [],
    frames,
  };
}

async function linesOf(lattice: Lattice, format) {
  await writeEvent(scratchPath('out.txt'), resultOn(lattice), format);
  const [header, ...lines] = readFileSync(scratchPath('out.txt'), 'utf8').trimEnd().split('\n');
  return { header, rows: lines.map((line) => line.split(' ').map(Number)) };
}

const close = (values: ArrayLike<number> = []) =>
  Array.from(values, (value) => expect.closeTo(value, 7));

describe("MUSIC's file on slices", () => {
  it('has 19 columns, with 1/τ for each index η and no sign changed', async () => {
    const pi = [0.75 ** 2, 0.3, -0.15, 0.9375 / 2, -1, 0, 0.5 / 2, 0, -0.25 / 2, 1.25 ** 2 / 4];
    expect((await linesOf(LATTICE, 'music')).rows[0]).toEqual(
      close([-0.25, -0.5, 0, 6, 1.25, 0, 0, 0.75 / 2, ...pi.map((value) => value / HBAR_C), 0]),
    );
  });

  it.each([
    [-0.25, [-0.25, 0, 0.25], [6, 12, 18, 24, 0, 0]],
    [-0.125, [-0.125, 0.125], [6, 12, 18, 24]],
    [0.125, [-0.375, -0.125, 0.125, 0.375], [0, 0, 0, 0, 6, 12, 18, 24]],
  ])(
    'from η = %f is padded with vacuum to lie symmetric, as its input lines say',
    async (z0, etas, e) => {
      const lattice = { ...LATTICE, z0 };
      const { header, rows } = await linesOf(lattice, 'music');
      expect(header).toBe(
        `# tau_in_fm 2 etamax= ${etas.length} xmax= 2 ymax= 1 deta= 0.25 dx= 0.5 dy= 0.5`,
      );
      expect(rows.map((row) => row[0])).toEqual(etas.flatMap((eta) => [eta, eta]));
      expect(rows.map((row) => [row[3], row[4], row.length])).toEqual(
        e.map((own) => close([own, own ? 1.25 : 1, 19])),
      );
      expect(musicInput('out.txt', resultOn(lattice))?.split('\n')).toEqual(
        expect.arrayContaining([
          'Initial_profile 95',
          'Initial_time_tau_0 2',
          'boost_invariant 0',
          's_factor 1',
          `Grid_size_in_eta ${etas.length}`,
          `Eta_grid_size ${-2 * etas[0]}`,
          'X_grid_size_in_fm 1',
        ]),
      );
    },
  );

  it('keeps its 18 columns on one slice, and needs no such lines', async () => {
    const { rows } = await linesOf(PLANE, 'music');
    expect([rows[0].length, rows[0][7]]).toEqual(close([18, 0.375]));
    expect(musicInput('out.txt', resultOn(PLANE))).toBeUndefined();
  });
});

it("KoMPoST's file has −τT^τη, −τT^yη and −τT^xη", async () => {
  expect((await linesOf(PLANE, 'kompost')).rows[0].slice(6)).toEqual([
    -0.3, 0.15, -8.4375, 0, 0.25, -0.5,
  ]);
});

it.each([
  ['kompost', LATTICE, 'bjorken', /holds one slice, but the event has 2/],
  ['music', { ...LATTICE, z0: -0.2 }, 'bjorken', /symmetric about η = 0.*start at -0.2/],
  ['music', LATTICE, 'box', /those of a box are in z/],
] as const)(
  '%s refuses slices that it cannot hold, before a run',
  async (format, lattice, geometry, message) => {
    expect(() => assertFormat(format, { times: [2], lattice, geometry })).toThrow(message);
    const result = { ...resultOn(lattice), settings: { collisions: 'none', geometry } };
    await expect(writeEvent(scratchPath('refused'), result, format)).rejects.toThrow(message);
    expect(existsSync(scratchPath('refused'))).toBe(false);
  },
);

it.each([
  ['h5', 4, 3],
  ['music', 4, 15],
  ['kompost', 1, 5],
] as const)('all ten components and the lattice come back from %s', (format, most, numRuns) => {
  const [count, step] = [fc.integer({ min: 1, max: 4 }), fc.constantFrom(0.2, 1 / 3, 1)];
  return fc.assert(
    fc.asyncProperty(
      count,
      count,
      fc.integer({ min: 1, max: most }),
      step,
      step,
      async (nx, ny, nz, dx, dz) => {
        const lattice = {
          ...PLANE,
          nx,
          ny,
          dx,
          ...(nz > 1 && { nz, dz, z0: ((1 - nz) / 2) * dz }),
        };
        const result = resultOn(lattice);
        await writeEvent(scratchPath('again'), result, format);
        const read = await readOne(scratchPath('again'), { time: 2 });
        expect(Object.values(read.lattice)).toEqual(close(Object.values(lattice)));
        for (const name of TENSOR_COMPONENTS) {
          expect([...(read.tensor?.[name] ?? [])]).toEqual(close(result.frames[0].tensor[name]));
        }
      },
    ),
    {
      seed: 1,
      numRuns,
      examples: [
        [2, 3, 1, 1, 1],
        [3, 2, most, 1, 1 / 3],
      ],
    },
  );
});

it('the HDF5 file gives its profiles, any one plane, and one slice as a start', async () => {
  const path = scratchPath('sliced.h5');
  const result = {
    ...resultOn({ ...LATTICE, ny: 9 }),
    profiles: { energy: [[1, 2]] },
    profileErrors: { energy: [[0.1, 0.2]] },
    laboratory: { momentum: [3] },
  };
  await writeEvent(path, result);
  expect(await readEventSummary(path)).toEqual({ ...result, frames: undefined });
  expect(await withHdf5(path, (file) => [file.attribute('version'), file.shape('u_z')])).toEqual([
    3,
    [1, 2, 9, 2],
  ]);

  const plane = async (axis, index) => [
    ...(await readEventFields(path, 0, ['T_xx'], [], { axis, index })).T_xx,
  ];
  const second = Array.from({ length: 18 }, (_, cell) => 19 + cell);
  expect([await plane('z', 1), await plane('y', 8)]).toEqual([second, [17, 18, 35, 36]]);
  await expect(plane('z', 2)).rejects.toThrow(/no plane 2 along z/);
  const { lattice, tensor } = await readOne(path, { time: 2, slice: 0.1 });
  expect([lattice, [...(tensor?.xx ?? [])]]).toEqual([{ ...PLANE, ny: 9 }, second]);
});

it('says that one slice is uniform along the beam, which is z in a box', async () => {
  const path = scratchPath('box.h5');
  const result = resultOn(LATTICE);
  await writeEvent(path, { ...result, settings: { ...result.settings, geometry: 'box' } }, 'h5');
  expect(describeEvent(await readOne(path, { time: 2, slice: -0.2 }), 2, true)).toContain(
    'the slice at z = -0.25 fm of 2, as uniform in z',
  );
  await expect(readOne(path, { time: 2, slice: 1 })).rejects.toThrow(/lie at z = -0.25 to 0/);
  expect(describeEvent(formulaEvent('1', { ...LATTICE, nz: 1 }), 2, false)).toContain(
    'one slice, as boost-invariant',
  );
});

it('a formula has eta on slices only, and z in a box only', () => {
  for (const event of [formulaEvent('2+x+η', LATTICE), formulaEvent('2+x+z', LATTICE, true)]) {
    expect([...event.energy]).toEqual([1.25, 1.75, 1.5, 2]);
  }
  expect(() => formulaEvent('1+eta', PLANE)).toThrow(/depends on eta.*--slices/);
  expect(() => formulaEvent('1+z', LATTICE)).toThrow(/"z" is not a variable/);
  expect(() => formulaEvent('eta', LATTICE)).toThrow(/is -0.25 at x = -0.5, y = 0, eta = -0.25/);
});
