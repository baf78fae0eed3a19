import { createGrid, moments, sampleOnGrid } from '@ektlab/grids';
import { describe, expect, test } from 'vitest';
import { DEFAULT_PHYSICS, INTERPOLATIONS, SCREENINGS } from '../collision-kernel.js';
import { screenedTChannel } from '../testing/screened-t-channel.js';
import { distance } from '../testing/distance.js';
import { createIsotropicElastic } from './isotropic-elastic.js';
import { plainIsotropicElastic } from './testing/plain-elastic.js';
import { contactCoefficients, exchangeCoefficients } from './weights.js';

const bump = (p: number) => 0.3 / Math.expm1(p) + 0.03 * Math.exp(-((p - 4) ** 2) / 2);

/** ∫ dq ⟨9 + 2𝒯 + (t−u)²/s²⟩ by brute force, with s from the momenta's directions. */
function directWeight(omega, a, b, debyeMass2, screening) {
  const [p, k] = [a, b + omega];
  const range = Math.log((omega + 2 * Math.min(a, b)) / omega);
  let sum = 0;
  for (let i = 0.5; i < 400; i++) {
    const q = omega * Math.exp((range * i) / 400);
    const t = omega ** 2 - q ** 2;
    const [cosP, cosK] = [omega / q + t / (2 * p * q), omega / q - t / (2 * k * q)];
    for (let j = 0.5; j < 200; j++) {
      const phi = (Math.PI * j) / 200;
      const across = Math.sqrt((1 - cosP ** 2) * (1 - cosK ** 2)) * Math.cos(phi);
      const s = 2 * p * k * (1 - cosP * cosK - across);
      const exchange = screenedTChannel({ q, omega, p, k, phi }, debyeMass2, screening);
      sum += q * (9 + 2 * exchange + ((2 * t + s) / s) ** 2);
    }
  }
  return (sum * range) / (400 * 200);
}

describe.each(SCREENINGS)('with %s screening', (screening) => {
  test.each([
    [0.05, 1, 3, 3],
    [2, 0.1, 0.5, 30],
    [0.5, 2, 2.2, 0.01],
  ])('the series for W is the matrix element at ω = %s, a = %s, b = %s', (omega, a, b, mass2) => {
    const [x, y] = [2 * a + omega, 2 * b + omega];
    const nowhere = { below: 0, fraction: 0 };
    const transitions = [{ from: nowhere, to: nowhere, width: 1, sum: x }];
    const transfer = { omega, width: 1, isDiffusive: false, transitions };
    const [square, constant] = exchangeCoefficients(transfer, mass2, screening);
    const contact = contactCoefficients(transfer, x).reduce((sum, c, n) => sum + c / y ** n, 0);
    const ratio =
      (square * y * y + constant + contact) / directWeight(omega, a, b, mass2, screening);
    expect(Math.abs(ratio - 1)).toBeLessThan(0.003);
  });

  test.each(INTERPOLATIONS)('SIMD agrees with the plain form: %s', (interpolation) => {
    const grid = createGrid({ shape: [41], temperature: 1.3 });
    const physics = { lambda: 2, screening, interpolation };
    for (const f of [sampleOnGrid(grid, bump), sampleOnGrid(grid, (p) => (p < 2 ? 50 : 0))]) {
      const plain = plainIsotropicElastic(grid, physics, 16, f)();
      expect(distance(grid, createIsotropicElastic(grid, physics, 16)(f), plain)).toBeLessThan(
        1e-3,
      );
    }
  });

  test.each([1e-5, 0.1, 10, 1000])('32 transfers give the rate of 256, at λ = %s', (lambda) => {
    const grid = createGrid({ shape: [48] });
    const f = sampleOnGrid(grid, bump);
    const [few, many] = [32, 256].map((count) =>
      createIsotropicElastic(grid, { ...DEFAULT_PHYSICS, lambda, screening }, count)(f),
    );
    expect(distance(grid, few, many)).toBeLessThan(0.015);
    expect(Math.abs(moments(grid, few).p2 / moments(grid, many).p2 - 1)).toBeLessThan(0.001);
  });
});
