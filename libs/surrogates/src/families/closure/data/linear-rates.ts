// Near equilibrium, each spherical harmonic l of the species' three moments decays by a matrix of
// its own. That is taken from the inverse of the linearised kernel, projected on 1, p and p²: a plain
// projection would let the fast soft modes, which carry almost nothing, set the rates.
import { deriveSeed } from '@ektlab/base';
import { createGrid, degeneracyOf, legendre, sampleOnGrid, type Species } from '@ektlab/grids';
import { createSolver, linearResponse, type Physics } from '@ektlab/kernels';
import { channelsOf } from '@ektlab/transport';
import { inverse, Matrix } from 'ml-matrix';
import { POWERS, thermalMoments } from '../cell/channels.js';
import { DEGREES, type LinearRates } from '../cell/closure.js';

/** The fine grid has half the spacing of the coarse one. */
const SHAPES = [
  [49, 33],
  [97, 65],
];
/** In T at λ = 10. It makes the kernel invertible in spite of the conserved energy and momentum. */
const SHIFT = 0.1;
const FURTHER_MODES = 5;

/** Shapes of δf/f(1 ± f). The kernels hold the softest particles at equilibrium, so all vanish there. */
const RADIAL_MODES: readonly ((p: number) => number)[] = [
  (p) => p,
  (p) => p * p,
  ...Array.from({ length: FURTHER_MODES }, (_, b) => (p: number) => (p / (2 + p)) ** (b + 1)),
];

/** Quarks are held less firmly, and so also have a shape that rises early. */
const QUARK_MODES = [...RADIAL_MODES, (p: number): number => p / (0.2 + p)];

/** `kernel` acts on the modes' amplitudes, and the columns of `moments` read the moments off them. */
function reduced(kernel: Matrix, moments: Matrix, shift: number): Matrix {
  const symmetric = Matrix.add(kernel, kernel.transpose()).div(2);
  const resolvent = inverse(symmetric.add(Matrix.eye(kernel.rows).mul(shift)));
  const across = moments.transpose();
  const projected = across.mmul(resolvent).mmul(moments);
  return across.mmul(moments).mmul(inverse(projected)).sub(Matrix.eye(moments.columns).mul(shift));
}

export interface LinearRatesPlan {
  readonly physics: Physics;
  /** Left out for gluons alone. */
  readonly nf?: number;
  /** Monte Carlo scatterings for each response. */
  readonly events: number;
  readonly seed: number;
}

async function ratesOn(shape: number[], plan: LinearRatesPlan): Promise<Matrix[]> {
  const { physics, nf, events } = plan;
  const grid = createGrid({ shape, pmin: 0.003, pmax: 25, knee: 0.3, nf });
  const { plasma } = grid;
  const thermal = thermalMoments(plasma);
  const seed = deriveSeed(plan.seed, 'linear', ...shape);
  const solver = await createSolver({ grid, physics, events, seed, workers: 1 });
  const matrices: Matrix[] = [];
  try {
    for (const degree of DEGREES) {
      const harmonic = (own: Species, radial: (p: number) => number): Float64Array =>
        sampleOnGrid(grid, (p, cosTheta, _phi, species) =>
          species === own ? radial(p) * legendre(degree, cosTheta) : 0,
        );
      const shapes = plasma.species.flatMap((own) =>
        (own.statistics === 'bose' ? RADIAL_MODES : QUARK_MODES).map((mode) => harmonic(own, mode)),
      );
      const response = linearResponse(solver, shapes);
      // An overlap is per degree of freedom of the plasma, and a channel per one of its species.
      const readings = channelsOf(plasma, POWERS).map(({ species, power }, channel) => {
        const unit = (thermal[channel] * species.degeneracy) / degeneracyOf(plasma);
        return response.overlaps(harmonic(species, (p) => p ** (power - 2) / unit));
      });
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
