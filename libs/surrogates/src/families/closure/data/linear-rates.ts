// Near equilibrium, each spherical harmonic l of the three moments decays by a 3×3 matrix of its
// own. That is taken from the inverse of the linearised kernel, projected on 1, p and p²: a plain
// projection would let the fast soft modes, which carry almost nothing, set the rates.
import { deriveSeed } from '@ektlab/base';
import { createGrid, legendre, sampleOnGrid } from '@ektlab/grids';
import { createSolver, linearResponse, type Physics } from '@ektlab/kernels';
import { inverse, Matrix } from 'ml-matrix';
import { CHANNELS } from '../../../../assembly/closure/layout.js';
import { THERMAL_MOMENTS } from '../cell/channels.js';
import { DEGREES, type LinearRates } from '../cell/closure.js';

/** The fine grid has half the spacing of the coarse one. */
const SHAPES = [
  [49, 33],
  [97, 65],
];
/** In T at λ = 10. It makes the kernel invertible in spite of the conserved energy and momentum. */
const SHIFT = 0.1;
const FURTHER_MODES = 5;

/** Shapes of δf/f(1+f). The kernels hold the softest particles at equilibrium, so all vanish there. */
const RADIAL_MODES: readonly ((p: number) => number)[] = [
  (p) => p,
  (p) => p * p,
  ...Array.from({ length: FURTHER_MODES }, (_, b) => (p: number) => (p / (2 + p)) ** (b + 1)),
];

/** `kernel` acts on the modes' amplitudes, and the columns of `moments` read the moments off them. */
function reduced(kernel: Matrix, moments: Matrix, shift: number): Matrix {
  const symmetric = Matrix.add(kernel, kernel.transpose()).div(2);
  const resolvent = inverse(symmetric.add(Matrix.eye(kernel.rows).mul(shift)));
  const across = moments.transpose();
  const projected = across.mmul(resolvent).mmul(moments);
  return across.mmul(moments).mmul(inverse(projected)).sub(Matrix.eye(CHANNELS).mul(shift));
}

export interface LinearRatesPlan {
  readonly physics: Physics;
  /** Monte Carlo scatterings for each response. */
  readonly events: number;
  readonly seed: number;
}

async function ratesOn(shape: number[], plan: LinearRatesPlan): Promise<Matrix[]> {
  const { physics, events } = plan;
  const grid = createGrid({ shape, pmin: 0.003, pmax: 25, knee: 0.3 });
  const seed = deriveSeed(plan.seed, 'linear', ...shape);
  const solver = await createSolver({ grid, physics, events, seed, workers: 1 });
  const matrices: Matrix[] = [];
  try {
    for (const degree of DEGREES) {
      const harmonic = (radial: (p: number) => number): Float64Array =>
        sampleOnGrid(grid, (p, cosTheta) => radial(p) * legendre(degree, cosTheta));
      const response = linearResponse(solver, RADIAL_MODES.map(harmonic));
      const readings = THERMAL_MOMENTS.map((value, n) =>
        response.overlaps(harmonic((p) => p ** n / value)),
      );
      const shift = SHIFT * (physics.lambda / 10) ** 1.5;
      matrices.push(reduced(await response.measure(2), new Matrix(readings).transpose(), shift));
    }
  } finally {
    await solver.close();
  }
  return matrices;
}

/** The kernel's own rates near equilibrium, at zero grid spacing. */
export async function measureLinearRates(plan: LinearRatesPlan): Promise<LinearRates> {
  const coarse = await ratesOn(SHAPES[0], plan);
  const fine = await ratesOn(SHAPES[1], plan);
  // Wedges err at second order in the spacing.
  return fine.map((matrix, at) => Matrix.mul(matrix, 4).sub(coarse[at]).div(3).to1DArray());
}
