import { createGrid, GLUON, plasmaOf, sampleOnGrid, speciesMoments } from '@ektlab/grids';
import { describe, expect, test } from 'vitest';
import { DEFAULT_PHYSICS, INTERPOLATIONS, SCREENINGS } from '../collision-kernel.js';
import { distance } from '../testing/distance.js';
import { screenedTChannel } from '../testing/screened-t-channel.js';
import { exchangesOf } from './exchanges.js';
import { createIsotropicElastic } from './isotropic-elastic.js';
import { plainIsotropicElastic, plainSeries } from './testing/plain-elastic.js';

const bump = (p: number) => 0.3 / Math.expm1(p) + 0.03 * Math.exp(-((p - 4) ** 2) / 2);
const sea = (p: number) => 1 / (Math.exp(2 * p - 3) + 1);
const stateOn = (grid, gluons, quarks) =>
  sampleOnGrid(grid, (p, _cos, _phi, { name }) => (name === GLUON.name ? gluons(p) : quarks(p)));

/** |M|²/g⁴ of each process, as docs/physics.md prints it. */
function elementsOf(nf, s, t, gluon, quark) {
  const u = -s - t;
  return {
    'gg gg': 288 * (9 + 2 * gluon + ((t - u) / s) ** 2),
    'qq qq': 64 * nf * (nf * (1 + gluon + (t * t + u * u) / (s * s)) - 1),
    'qg qg': 8 * nf * (48 * (1 + gluon) - ((128 / 3) * u) / s),
    'qg gq': -8 * nf * (128 / 3) * s * quark,
    'qq gg': 8 * nf * ((128 / 3) * u * quark - 96 * (u / s) ** 2),
  };
}

/** ∫ dq ⟨|M|²⟩/g⁴ by brute force, with s from the momenta's directions. Both masses are `mass2`. */
function directWeights(nf, omega, a, b, mass2, screening) {
  const [p, k] = [a, b + omega];
  const range = Math.log((omega + 2 * Math.min(a, b)) / omega);
  const sums = {};
  for (let i = 0.5; i < 200; i++) {
    const q = omega * Math.exp((range * i) / 200);
    const t = omega ** 2 - q ** 2;
    const [cosP, cosK] = [omega / q + t / (2 * p * q), omega / q - t / (2 * k * q)];
    const quark = (q * q) / (q * q + (Math.E / 2) ** 2 * mass2) / t;
    for (let j = 0.5; j < 50; j++) {
      const phi = (Math.PI * j) / 50;
      const across = Math.sqrt((1 - cosP ** 2) * (1 - cosK ** 2)) * Math.cos(phi);
      const s = 2 * p * k * (1 - cosP * cosK - across);
      const gluon = screenedTChannel({ q, omega, p, k, phi }, mass2, screening);
      const elements = elementsOf(nf, s, t, gluon, quark);
      for (const name in elements) {
        sums[name] = (sums[name] ?? 0) + (elements[name] * q * range) / (200 * 50);
      }
    }
  }
  return sums;
}

/** For each exchange and coupling: its process, and how often that adds to W. */
const COUPLINGS = [
  { 'gg gg': [0, 4], 'qg qg': [1, 2], 'qq qq': [2, 4] },
  { 'qg gq': [0, 2], 'qq gg': [1, 2] },
];

describe.each(SCREENINGS)('with %s screening', (screening) => {
  test.each([
    [1, 0.05, 1, 3, 3],
    [3, 2, 0.1, 0.5, 30],
    [6, 0.5, 2, 2.2, 0.01],
  ])('W is the matrix element at N_f = %s, ω = %s, a = %s, b = %s', (nf, omega, a, b, mass2) => {
    const nowhere = { below: 0, fraction: 0 };
    const transitions = [a, b].map((p) => ({
      from: nowhere,
      to: nowhere,
      width: 1,
      sum: 2 * p + omega,
    }));
    const transfer = { omega, width: 1, isLowest: false, transitions };
    const direct = directWeights(nf, omega, a, b, mass2, screening);
    exchangesOf(plasmaOf(nf)).forEach((exchange, at) => {
      const { coefficients, powers } = plainSeries(exchange, transfer, mass2, screening);
      for (const [name, [coupling, times]] of Object.entries(COUPLINGS[at])) {
        const series = powers
          .slice(5)
          .reduce((sum, y, n) => sum + coefficients[coupling][n] * y, 0);
        // The two terms of q q → g g may cancel, so there the contact term's size counts too.
        const size = Math.abs(direct[name]) + (name === 'qq gg' ? 768 * nf * 2 * a : 0);
        const error = Math.abs(series / times - direct[name]) / size;
        expect(error, name).toBeLessThan(name === 'qq qq' ? 0.01 : 0.003);
      }
    });
  });

  test.each(INTERPOLATIONS)('SIMD agrees with the plain form: %s', (interpolation) => {
    const step = (height: number, edge: number) => (p: number) => (p < edge ? height : 0);
    for (const [nf, ...distributions] of [
      [0, bump],
      [0, step(50, 2)],
      [1, bump, () => 0],
      [3, step(50, 2), step(1, 3)],
      [6, () => 0, sea],
    ]) {
      const grid = createGrid({ shape: [nf ? 21 : 41], temperature: 1.3, nf });
      const physics = { lambda: 2, screening, interpolation };
      const f = stateOn(grid, ...distributions);
      const plain = plainIsotropicElastic(grid, physics, 16, f)();
      const rate = createIsotropicElastic(grid, physics, 16)(f);
      expect(distance(grid, rate, plain), `N_f = ${nf}`).toBeLessThan(1e-3);
    }
  });

  test.each([
    [1e-5, 0],
    [0.1, 0],
    [10, 0],
    [1000, 0],
    [1e-5, 2],
    [10, 3],
  ])('32 transfers give the rate of 256, at λ = %s and N_f = %s', (lambda, nf) => {
    const grid = createGrid({ shape: [nf ? 24 : 48], nf });
    const f = stateOn(grid, bump, sea);
    const [few, many] = [32, 256].map((count) =>
      createIsotropicElastic(grid, { ...DEFAULT_PHYSICS, lambda, screening }, count)(f),
    );
    expect(distance(grid, few, many)).toBeLessThan(0.015);
    const finer = speciesMoments(grid, many);
    speciesMoments(grid, few).forEach(({ p2 }, species) => {
      expect(Math.abs(p2 / finer[species].p2 - 1)).toBeLessThan(0.001);
    });
  });
});

test('quarks are made at the rate of the leading logarithm, even if m_q is far inside one cell', () => {
  const grid = createGrid({ shape: [48], nf: 3, pmin: 0.01 });
  const f = stateOn(
    grid,
    (p) => Math.exp(-p),
    () => 0,
  );
  const [weak, weaker] = [1e-8, 1e-10].map((lambda) => {
    const rate = createIsotropicElastic(grid, { ...DEFAULT_PHYSICS, lambda }, 32)(f);
    return speciesMoments(grid, rate)[1].number / (lambda / 3) ** 2;
  });
  // Each of the 12 N_f states gains (16/9) g⁴ ln(1/m_q²) (∫ dp p f)²/(2π)⁵, and here that integral is 1.
  const slope = 16 / 9 / (2 * Math.PI) ** 5;
  expect((weaker - weak) / Math.log(100) / slope).toBeCloseTo(1, 1.7);
});
