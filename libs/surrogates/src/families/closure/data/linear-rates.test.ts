import { DEFAULT_PHYSICS } from '@ektlab/kernels';
import { EigenvalueDecomposition, Matrix } from 'ml-matrix';
import { expect, test } from 'vitest';
import { measureLinearRates } from './linear-rates.js';

test('three flavours keep energy and momentum, and have the slowest rates of a separate solver', async () => {
  const linear = await measureLinearRates({
    physics: DEFAULT_PHYSICS,
    nf: 3,
    events: 16_384,
    seed: 0,
  });
  const [chemistry, dipole, shear] = linear.map((matrix) =>
    new EigenvalueDecomposition(Matrix.from1DArray(6, 6, matrix)).realEigenvalues.sort(
      (a, b) => a - b,
    ),
  );
  expect(chemistry[0]).toBeCloseTo(0, 3);
  expect(dipole[0]).toBeCloseTo(0, 3);
  // So few scatterings leave a noise of 5%.
  expect(chemistry[1]).toBeCloseTo(0.165, 2);
  expect(shear[0]).toBeCloseTo(0.22, 1.4);
});
