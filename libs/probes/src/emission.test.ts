import { createRandom } from '@ektlab/base';
import { deviation, mean, range } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { addEmission } from './emission.js';
import { meanOfSpectra } from './members.js';
import { spectraOf } from './spectra.js';
import { createTally } from './tally.js';
import { emitted, eventRays, expectNear, SETTINGS, sourceOf, thermal } from './testing/sources.js';

const BOTH = { photons: [1.5], dileptons: [3] };
const PROBES = ['photons', 'dileptons'] as const;
const CELLS = [thermal(1), thermal(0.7, [0.4, 0, 0]), thermal(0.5, [0, -0.3, 0])];
const lumpy = sourceOf('moments', CELLS);
const atRest = sourceOf('moments', [thermal(1)]);

test('cells and moments add up, each with its weight', () => {
  const weights = [0.5, 4, 40];
  const alone = CELLS.map((f) => emitted(sourceOf('moments', [f]), { ...BOTH, samples: 4096 }));
  const moments = [1, 2].map((volume) => ({ ...lumpy, volume, weightOf: (at) => weights[at] }));
  const together = emitted(moments, { ...BOTH, samples: 4096 });
  for (const probe of PROBES) {
    const expected = 3 * alone.reduce((sum, own, at) => sum + weights[at] * own[probe].yield[0], 0);
    expectNear(together[probe].yield, [expected], 0.03);
  }
});

test('the errors are those of the scatter between seeds', () => {
  const runs = range(40).map((seed) =>
    emitted(lumpy, { ...BOTH, seed, samples: 256, harmonics: true }),
  );
  for (const probe of PROBES) {
    for (const [name, error] of [
      ['yield', 'error'],
      ['v2', 'v2Error'],
    ]) {
      const reported = Math.sqrt(mean(runs, (run) => run[probe][error][0] ** 2));
      const ratio = deviation(runs, (run) => run[probe][name][0]) / reported;
      expect(ratio).toBeGreaterThan(0.5);
      expect(ratio).toBeLessThan(1.35);
    }
  }
});

test('a yield does not depend on which others are asked for, nor on their order', () => {
  const alone = emitted(lumpy, { photons: [1.5], samples: 256 }).photons;
  const among = emitted(lumpy, {
    photons: [4, 1.5, 1.3, 1.5],
    dileptons: [2],
    samples: 256,
  }).photons;
  expect([among.yield[1], among.yield[3]]).toEqual([alone.yield[0], alone.yield[0]]);
});

test('a tally that was stored as JSON goes on to the same result', () => {
  const settings = { ...SETTINGS, ...BOTH, samples: 256 };
  const first = createTally(settings);
  addEmission(first, settings, lumpy);
  const restored = JSON.parse(JSON.stringify(first));
  addEmission(restored, { ...settings }, atRest);
  expect(spectraOf(restored, settings)).toEqual(emitted([lumpy, atRest], settings));
});

test('a cell that is round about the beam has no v₂ or v₃, with no noise', () => {
  const spectra = emitted(atRest, { ...BOTH, harmonics: true, samples: 64 });
  for (const probe of PROBES) {
    expect(Math.abs(spectra[probe].v2[0]) + Math.abs(spectra[probe].v3[0])).toBeLessThan(1e-6);
  }
});

test.each(['nodes', 'moments'] as const)('gluons alone give nothing, from %s', (kind) => {
  const source = sourceOf(kind, [(species, ...rest) => (species ? 0 : thermal(1)(0, ...rest))]);
  const { photons, dileptons } = emitted(source, { ...BOTH, samples: 64, harmonics: true });
  expect([photons.yield, photons.v2, dileptons.yield, dileptons.polarisation].flat()).toEqual([
    0, 0, 0, 0,
  ]);
  expect(photons.thermal[0]).toBeGreaterThan(0);
});

describe('moments that streaming has spoilt', () => {
  const clean = atRest.read(0, 0);
  const { count } = atRest.rays;

  test('one ray that has lost its energy, but not its number, changes little', () => {
    const values = Float32Array.from(clean);
    values[count + 40] *= 1e-9;
    const [spoilt, whole] = [values, clean].map((own) =>
      emitted({ ...atRest, read: () => own }, BOTH),
    );
    expectNear(spoilt.photons.yield, whole.photons.yield, 0.03);
  });

  test('give yields that are finite and not negative, whatever they are', () => {
    const random = createRandom('spoilt');
    for (let trial = 0; trial < 20; trial++) {
      const values = Float32Array.from(clean, (value) =>
        random.uniform() < 0.2 ? 0 : value * Math.exp(trial * random.uniform(-1, 0.2)),
      );
      const spectra = emitted(
        { ...atRest, read: () => values },
        { ...BOTH, samples: 64, harmonics: true },
      );
      for (const probe of PROBES) {
        expect(Object.values(spectra[probe]).flat().every(Number.isFinite)).toBe(true);
        expect(spectra[probe].yield[0]).toBeGreaterThanOrEqual(0);
      }
    }
  });
});

describe('slices along the beam', () => {
  const settings = { ...BOTH, samples: 8192 };
  const rays = eventRays({ isEven: false });
  const northwards = sourceOf('moments', [thermal(1, [0, 0, Math.tanh(0.8)])], rays);
  const whole = emitted(atRest, settings);

  test('give the boost-invariant yield if they are all the same', () => {
    const slices = { first: -20, step: 4, count: 11 };
    const sliced = emitted({ ...atRest, slices }, settings);
    for (const probe of PROBES) expectNear(sliced[probe].yield, whole[probe].yield, 1e-9);
  });

  test('give half of it if they fill the side of η = −y that a flow of rapidity y points away from', () => {
    const sliced = emitted(
      { ...northwards, slices: { first: -0.7, step: 0.2, count: 40 } },
      settings,
    );
    for (const probe of PROBES) expectNear(sliced[probe].yield, [whole[probe].yield[0] / 2], 0.03);
  });
});

test("an ensemble's error holds both the Monte Carlo's and the members' scatter", () => {
  const members = [9, 17].map((value) => ({
    photons: { pt: [1], yield: [[value]], error: [[3]] },
  }));
  expect(meanOfSpectra(members)).toEqual({ photons: { pt: [1], yield: [[13]], error: [[5]] } });
});
