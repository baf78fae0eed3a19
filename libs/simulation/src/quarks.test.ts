import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { flavoursOf, speciesMoments } from '@ektlab/grids';
import { afterAll, describe, expect, it } from 'vitest';
import { evaluateKernel } from './evaluate-kernel.js';
import { placeState } from './place-state.js';
import { overTime, reported } from './reported.js';
import { saveKernelEvaluation } from './save.js';
import { simulate } from './simulate.js';

const reference = JSON.parse(readFileSync('datasets/quarks.json', 'utf8'));
const folder = mkdtempSync(join(tmpdir(), 'ektlab quarks '));
afterAll(() => rmSync(folder, { recursive: true }));

function tableOf(name, header, row) {
  const rows = Array.from({ length: 60 }, (_, i) => [(i + 1) / 3, ...row((i + 1) / 3)]);
  writeFileSync(join(folder, name), `${header}\n${rows.join('\n')}\n`);
  return join(folder, name);
}
const gluons = tableOf('gluons.csv', 'p,f', (p) => [Math.exp(-p)]);
const both = tableOf('both.csv', 'p,f,f_q,nf', (p) => [Math.exp(-p), Math.exp(-p) / 2, 2]);

describe('the default grid with quarks', () => {
  it('reaches from the temperature to come up to that of the gluons', async () => {
    const { grid, warnings } = await placeState({ formula: '1/(exp(p)-1)', nf: 6 });
    expect([grid.shape, warnings]).toEqual([[64, 1, 1], []]);
    expect(grid.p[0]).toBeCloseTo(0.01 * (16 / 79) ** 0.25, 6);
    expect(grid.p.at(-1)).toBeCloseTo(15, 4);
  });

  it.each([
    ['exp(-p)', '1e-8*exp(-(p-40)^2/9)', [6, 3e-8 * Math.sqrt(Math.PI) * (40 ** 3 + 540)]],
    ['exp(-p)', 'exp(-10*p)', [6, 6e-4]],
    ['exp(-p)', 'exp(-p)*exp(-(10*cos_theta)^2)', [6, (6 * Math.sqrt(Math.PI)) / 20]],
    ['0', 'p<2', [0, 4]],
  ])('holds the energy of each species of %s and %s', async (formula, quarks, integrals) => {
    for (const course of [{}, { expansion: 'bjorken', times: [1, 2] }]) {
      const { grid, f, warnings } = await placeState({ formula, quarks, nf: 3, ...course });
      speciesMoments(grid, f).forEach(({ energy }, at) => {
        const error = Math.abs(2 * Math.PI ** 2 * energy - integrals[at]);
        expect(error).toBeLessThanOrEqual(0.02 * integrals[at]);
      });
      expect(warnings).toEqual([]);
    }
  });

  it('names the species that a given cutoff cuts short', async () => {
    const state = { formula: 'exp(-p)', quarks: '1e-6*exp(-p/5)', nf: 3, pmax: 20 };
    expect((await placeState(state)).warnings).toEqual([
      expect.stringContaining("43% of the quarks' energy, above pmax = 20"),
    ]);
  });
});

describe('a file of gluons in a plasma with quarks', () => {
  it('starts with none, and says so', async () => {
    const { grid, f, warnings } = await placeState({ input: gluons, nf: 3, grid: [32] });
    expect(speciesMoments(grid, f)[1].number).toBe(0);
    expect(warnings[0]).toContain('has no f_q, so the plasma starts with no quarks');
  });

  it('takes them from a formula, on its own grid if that has the angles', async () => {
    const { grid, f } = await placeState({ input: gluons, nf: 3, quarks: 'exp(-p)' });
    expect([grid.shape, f.slice(60)]).toEqual([[60, 1, 1], f.slice(0, 60)]);
    const squeezed = await placeState({ input: gluons, nf: 3, quarks: 'exp(-p-pz^2/9)' });
    expect(squeezed.grid.shape).toEqual([32, 25, 25]);
  });
});

it.each([
  [{ formula: 'exp(-p)', quarks: 'exp(-p)' }, /gluons alone.* --nf 3/],
  [{ formula: 'exp(-p)', quarks: 'exp(-p)', nf: 0 }, 'gluons alone'],
  [{ quarks: 'exp(-p)', nf: 3 }, '--f 0 for none'],
  [{ formula: '0', quarks: '0', nf: 3 }, 'zero on the whole grid'],
  [{ formula: 'exp(-p)', nf: 7 }, 'nf is 7'],
  [{ formula: 'exp(-p)', nf: 2.5 }, 'nf is 2.5'],
  [
    { formula: 'exp(-p)', quarks: '1.1*exp(-(p-2)^2)', nf: 3 },
    /quarks' formula .* p = 1\.\d+\. .* most 1/,
  ],
  [
    { formula: 'exp(-p)', quarks: 'exp(-p)*(1-p/4)', nf: 3 },
    /quarks' formula gives f = -\S+ at p = 4/,
  ],
  [{ formula: 'exp(-p)', quarks: 'sqrt(-p)', nf: 3 }, "quarks' formula gives f = NaN"],
  [{ formula: 'exp(-p)', quarks: '0.5', nf: 3 }, "quarks' formula has no finite energy"],
  [{ formula: 'exp(-p)', quarks: 'exp(-p-pz^2)', nf: 3, grid: [64] }, "quarks' formula depends on"],
  [{ input: both, quarks: 'exp(-p)' }, 'Both --quarks and the f_q'],
  [{ input: both, model: 'isotropic' }, /--nf 0, but the state has --nf 2.* --set physics.nf=2/],
  [{ formula: 'exp(-p)', nf: 3, model: 'isotropic' }, 'Use --model isotropic-qcd, or the solver'],
  [{ formula: 'exp(-p-pz^2)', nf: 3, model: 'anisotropic' }, 'Use the solver, without --model'],
  [{ formula: 'exp(-p)', nf: 0, model: 'closure-qcd' }, 'Use --model closure, or the solver'],
  [{ formula: 'exp(-p)', nf: 0, model: 'isotropic-qcd' }, 'Use --model isotropic, or the solver'],
  [{ formula: 'exp(-p-pz^2)', model: 'isotropic-qcd' }, 'is isotropic. Use the solver'],
])('refuses bad input with quarks (%#)', async (request, message) => {
  const error = await simulate({ times: [0], ...request }).catch((thrown) => thrown);
  expect([error.name, error.message]).toEqual(['InputError', expect.stringMatching(message)]);
});

it.each([undefined, 'isotropic-qcd'])(
  'has the flavours in the physics of a result, with the model %s',
  async (model) => {
    const { physics } = await evaluateKernel({ formula: '1/(exp(p)-1)', nf: 3, model });
    expect(physics).toMatchObject({ lambda: 10, nf: 3 });
  },
);

it('takes the flavours from the nodes of a grid, and no quarks with no flavours', async () => {
  const { grid } = await placeState({ formula: 'exp(-p)', nf: 2 });
  const again = await placeState({ formula: 'exp(-p)', quarks: 'exp(-p)', grid: grid.nodes });
  const none = await placeState({ formula: 'exp(-p)', quarks: '0', nf: 0 });
  expect([again, none].map((state) => flavoursOf(state.grid.plasma))).toEqual([2, 0]);
});

it("gives both species' rates, and again from the file that it saves", async () => {
  const { f: formula, quarkF: quarks, nf, pmin, pmax, ...expected } = reference.rates[0];
  const found = await evaluateKernel({ formula, quarks, nf, pmin, pmax });
  expect(found.quarkMass2 / expected.quarkMass2).toBeCloseTo(1, 2);
  for (const kernel of ['elastic', 'inelastic']) {
    const ratios = [
      found[kernel].p2.value / expected[kernel].p2.value,
      found.quarks[kernel].p2.value / expected.quarks[kernel].p2.value,
    ];
    for (const ratio of ratios) expect(Math.abs(ratio - 1)).toBeLessThan(0.02);
  }
  const input = join(folder, 'rates.h5');
  await saveKernelEvaluation(input, found);
  expect((await evaluateKernel({ input })).quarks).toEqual(found.quarks);
});

it("sets the quarks' errors and bands apart, and gives a band at every time or at none", () => {
  const frame = (x, bands) => ({
    moments: { number: x, quarkShare: 2 * x, 'quarks.number': 3 * x },
    errors: { 'quarks.number': 4 * x },
    bands,
  });
  const frames = [frame(1, { number: 0, 'quarks.number': 0 }), frame(2, { 'quarks.number': 5 })];
  expect(reported(overTime(frames))).toEqual({
    moments: { number: [1, 2], quarkShare: [2, 4] },
    quarks: { number: [3, 6] },
    quarkErrors: { number: [4, 8] },
    quarkBands: { number: [0, 5] },
  });
});
