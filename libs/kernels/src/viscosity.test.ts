import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { SCREENINGS } from './collision-kernel.js';
import { shearViscosity } from './viscosity.js';

const reference = JSON.parse(readFileSync('datasets/physics.json', 'utf8'));
const rows: Record<string, number>[] = reference.etaOverS;
const cases = rows.flatMap((row) =>
  SCREENINGS.map((screening) => ({ lambda: row.lambda, screening, expected: row[screening] })),
);

test.each(cases)('η/s at λ = $lambda with $screening meets the reference', async (each) => {
  const { lambda, screening, expected } = each;
  const progress: number[] = [];
  const onProgress = (fraction: number) => progress.push(fraction);
  const { etaOverS, error } = await shearViscosity({ lambda, screening, workers: 1, onProgress });
  expect([progress.at(-1), progress]).toEqual([1, progress.toSorted()]);
  expect(Math.abs(etaOverS / expected - 1)).toBeLessThan(0.02);
  expect(Math.abs(etaOverS - expected)).toBeLessThan(3 * error);
  expect(error / etaOverS).toBeLessThan(0.01);
});

test('a coupling that is not positive is refused', async () => {
  await expect(shearViscosity({ lambda: -1 })).rejects.toThrow(/lambda is -1/);
});
