import { readFileSync } from 'node:fs';
import { createGrid, plasmaOf, thermalState } from '@ektlab/grids';
import { range, sum } from 'd3-array';
import { describe, expect, test } from 'vitest';
import { ratesOf } from './homogeneous/rates.js';
import { emitted, eventRays, expectNear, SETTINGS, sourceOf, thermal } from './testing/sources.js';

const [reference] = JSON.parse(readFileSync('datasets/quarks.json', 'utf8')).thermalProbes;
const { sizes } = reference;
const KINDS = ['nodes', 'moments'] as const;

function thermalRates(nf: number, changes) {
  const grid = createGrid({ shape: [64], nf });
  const settings = { ...SETTINGS, plasma: plasmaOf(nf), measure: 'total', ...changes };
  return ratesOf(grid, thermalState(grid, 1), settings);
}

test('a thermal state has the rates of a separate solver', () => {
  const { photons, dileptons } = thermalRates(3, {
    photons: sizes,
    dileptons: sizes,
    samples: 8192,
  });
  expectNear(photons.scattering, reference.scattering, 0.03);
  expectNear(photons.collinear, reference.collinear, 0.005);
  expectNear(dileptons.yield, reference.dileptons, 0.01);
  expectNear(photons.thermal, photons.yield, 0.002);
  expectNear(dileptons.thermal, reference.dileptons, 0.01);
});

test.each([
  [2, 5 / 9],
  [3, 2 / 3],
  [6, 5 / 3],
])(
  'at λ = 0.1, %i flavours give both parts of the fit of Arnold, Moore and Yaffe',
  (nf, charges) => {
    const [xs, g] = [[0.5, 1, 2, 4, 8], Math.sqrt(0.1 / 3)];
    const fit = (bracket: (x: number) => number) =>
      xs.map(
        (x) => (2 * charges * g * g * bracket(x)) / (137 * (Math.exp(x) + 1) * (2 * Math.PI) ** 3),
      );
    const hard = (x) => Math.log(2 * x) / 2 + 0.041 / x - 0.3615 + 1.01 * Math.exp(-1.35 * x);
    const collinear = (x) =>
      (0.548 * Math.log(12.28 + 1 / x)) / x ** 1.5 + (0.133 * x) / Math.sqrt(1 + x / 16.27);
    const { photons } = thermalRates(nf, { photons: xs, lambda: 0.1, samples: 4096 });
    expectNear(
      photons.scattering,
      fit((x) => Math.log(Math.sqrt(3) / g) + hard(x)),
      0.04,
    );
    expectNear(
      photons.collinear,
      fit((x) => Math.sqrt(1 + nf / 6) * collinear(x)),
      0.04,
    );
  },
);

describe('a thermal cell that moves', () => {
  const [vx, vy, vz] = [0.5, 0.3, -0.25];
  const gamma = 1 / Math.sqrt(1 - vx * vx - vy * vy - vz * vz);
  const angle = 0.3;
  const [least, step] = [Math.log(0.4), 0.35];
  const energies = range(13).map((at) => Math.exp(least + at * step));
  // The rate at rest, times eᴱ, is nearly a power of E.
  const logs = thermalRates(3, { photons: energies, samples: 8192 }).photons.yield.map(
    (rate, at) => Math.log(rate) + energies[at],
  );
  function atRest(energy: number): number {
    const position = (Math.log(energy) - least) / step;
    const below = Math.min(Math.floor(position), logs.length - 2);
    return Math.exp(logs[below] + (position - below) * (logs[below + 1] - logs[below]) - energy);
  }
  /** ∫ dy of the boosted rate, in the mean over φ with cos n(φ − angle). */
  const boosted = (pt: number, n: number) =>
    sum(range(-5, 5, 0.1), (y) =>
      sum(range(32), (k) => {
        const phi = (Math.PI * k) / 16;
        const along = vx * Math.cos(phi) + vy * Math.sin(phi) + vz * Math.sinh(y);
        return (
          (0.1 / 32) * atRest(gamma * pt * (Math.cosh(y) - along)) * Math.cos(n * (phi - angle))
        );
      }),
    );

  test.each(KINDS)('gives the boosted rates, and their v₂ and v₃, from %s', (kind) => {
    const source = sourceOf(kind, [thermal(1, [vx, vy, vz])], eventRays({ isEven: false }));
    const pts = [1, 5];
    const { photons } = emitted(source, { photons: pts, harmonics: true, samples: 8192 }, angle);
    expectNear(
      photons.yield,
      pts.map((pt) => boosted(pt, 0)),
      0.02,
    );
    expectNear(
      photons.thermal,
      pts.map((pt) => boosted(pt, 0)),
      0.03,
    );
    pts.forEach((pt, at) => {
      for (const n of [2, 3]) {
        const [found, error] = [`v${n}`, `v${n}Error`].map((name) => photons[name][at]);
        expect(Math.abs(found - boosted(pt, n) / boosted(pt, 0))).toBeLessThan(3 * error);
        expect(error).toBeLessThan(0.02);
      }
    });
    const { dileptons } = emitted(source, { dileptons: sizes, samples: 8192 });
    expectNear(dileptons.yield, reference.dileptons, 0.02);
  });
});

test.each(KINDS)('squeezed quarks give the dileptons of a plain quadrature, from %s', (kind) => {
  const quarks = (p: number, z: number) => 0.3 / (Math.exp(p * Math.sqrt(1 + 15 * z * z)) + 1);
  const mass = 2;
  const [count, cosines] = [24, range(24).map((at) => (2 * at + 1) / 24 - 1)];
  let [rate, second] = [0, 0];
  for (const [a, b] of cosines.flatMap((one) => cosines.map((other) => [one, other]))) {
    const [za, zb] = [a ** 3, b ** 3];
    const [sa, sb] = [Math.sqrt(1 - za * za), Math.sqrt(1 - zb * zb)];
    for (let turn = 0.5; turn < 16; turn++) {
      const cos = Math.cos((Math.PI * turn) / 16);
      const opening = 1 - za * zb - sa * sb * cos;
      for (let r = -4; r <= 4; r += 0.25) {
        const [p, k] = [r, -r].map((each) => (mass * Math.exp(each)) / Math.sqrt(2 * opening));
        const weight = ((3 * a * b) / count) ** 2 * (0.25 / 16) * quarks(p, za) * quarks(k, zb);
        const part = (weight * mass * mass) / (4 * opening * opening);
        // Collins and Soper's cos θ, from the components on the light cone.
        const across2 = (p * sa) ** 2 + (k * sb) ** 2 + 2 * p * k * sa * sb * cos;
        const cone = p * k * ((1 + za) * (1 - zb) - (1 - za) * (1 + zb));
        rate += part;
        second += (part * cone * cone) / (mass * mass * (mass * mass + across2));
      }
    }
  }
  const factor = (16 * Math.PI * (2 / 3) * (4 * Math.PI) ** 2) / 137 ** 2 / (2 * Math.PI) ** 6;
  const source = sourceOf(kind, [(_, p, [, , z]) => quarks(p, z)]);
  const { dileptons } = emitted(source, { dileptons: [mass], samples: 8192 });
  expectNear(dileptons.yield, [factor * rate], 0.015);
  // The mean of 1 + cos² of the angle between a lepton and the quark, about the beam.
  const cos2 = second / rate;
  expect(dileptons.polarisation[0]).toBeCloseTo((3 * cos2 - 1) / (3 - cos2), 2);
  expect(dileptons.polarisation[0]).toBeLessThan(-0.2);
});
