// η/s from the linearised kernels, by the variational method. At T = 1, the departures
// δf = f(1 ± f) χ_b(p) P₂(cos θ) give A_ab = −d⟨χ_a P₂⟩/dt and S_a = ⟨p (1 ± f) χ_a P₂²⟩, and then
// η = S·A⁻¹S/3 per degree of freedom.
import { deriveSeed } from '@ektlab/base';
import { callback, OPTION, parseOptions } from '@ektlab/base/parse';
import {
  createGrid,
  degeneracyOf,
  legendre,
  sampleOnGrid,
  stefanBoltzmann,
  type Grid,
} from '@ektlab/grids';
import { Matrix, solve } from 'ml-matrix';
import { z } from 'zod';
import type { CollisionKernel } from './collision-kernel.js';
import { linearResponse } from './linear-response.js';
import { physicsOptions, plasmaPhysicsOptions } from './options.js';
import { createSolver } from './solver.js';

const viscosityOptions = plasmaPhysicsOptions.extend({
  /** The 't Hooft coupling. */
  lambda: physicsOptions.shape.lambda.unwrap(),
  /** It has no effect. It is taken so that a kernel's whole `physics` may be given. */
  interpolation: physicsOptions.shape.interpolation,
  seed: OPTION.seed.optional(),
  workers: OPTION.workers.optional(),
  /** Hears the fraction done, from 0 to 1. */
  onProgress: callback<(fraction: number) => void>().optional(),
});

/** The theory whose η/s is wanted. */
export type ViscosityOptions = z.input<typeof viscosityOptions>;

/** η/s and its error. */
export interface Viscosity {
  readonly etaOverS: number;
  /** The standard error, and in quadrature the whole step that was extrapolated to zero spacing. */
  readonly error: number;
}

const BASIS_SIZE = 6;

/** The fine grid has half the spacing of the coarse one. */
const COARSE_SHAPE = [65, 33];
const FINE_SHAPE = [129, 65];
const DRAWS = 6;
const SCATTERINGS = 2 ** 16;

/** The χ_b P₂, for each species in turn. */
function basisOn(grid: Grid): Float64Array[] {
  const radial = (p: number, b: number): number =>
    ((p * p * (1 + p / 3)) / (1 + p)) * (p / (3 + p)) ** b;
  return grid.plasma.species.flatMap((own) =>
    Array.from({ length: BASIS_SIZE }, (_, b) =>
      sampleOnGrid(grid, (p, cosTheta, _phi, species) =>
        species === own ? radial(p, b) * legendre(2, cosTheta) : 0,
      ),
    ),
  );
}

/** η/s of a kernel on its own grid, which is in units of T, with the standard error. */
export async function viscosityOf(
  kernel: CollisionKernel,
  onProgress?: (fraction: number) => void,
): Promise<Viscosity> {
  const { grid } = kernel;
  const response = linearResponse(kernel, basisOn(grid));
  const stress = sampleOnGrid(grid, (p, cosTheta) => p * legendre(2, cosTheta));
  const source = Matrix.columnVector(response.overlaps(stress));
  const entropy = ((4 / 3) * stefanBoltzmann(grid.plasma)) / degeneracyOf(grid.plasma);
  const etaOverSOf = (matrix: Matrix): number => solve(matrix, source).dot(source) / (3 * entropy);

  const matrices: Matrix[] = [];
  while (matrices.length < DRAWS) {
    matrices.push(await response.measure(0));
    onProgress?.(matrices.length / DRAWS);
  }
  // The inverse of the mean matrix has less bias than the mean of the inverses.
  const value = etaOverSOf(matrices.reduce((sum, matrix) => Matrix.add(sum, matrix)).div(DRAWS));
  const deviations = matrices.map((matrix) => etaOverSOf(matrix) - value);
  return { etaOverS: value, error: Math.hypot(...deviations) / Math.sqrt(DRAWS * (DRAWS - 1)) };
}

/** The shear viscosity over the entropy density, from both kernels, at zero grid spacing. */
export async function shearViscosity(options: ViscosityOptions): Promise<Viscosity> {
  const parsed = parseOptions('shearViscosity', viscosityOptions, options);
  const { lambda, screening, nf, seed = 0, workers, onProgress } = parsed;

  async function onGrid(shape: number[], doneBefore: number): Promise<Viscosity> {
    const solver = await createSolver({
      grid: createGrid({ shape, pmin: 0.001, pmax: 25, knee: 0.3, nf }),
      physics: { lambda, screening },
      events: SCATTERINGS,
      seed: deriveSeed(seed, 'viscosity', ...shape),
      workers,
    });
    return viscosityOf(solver, (done) => onProgress?.(doneBefore + done / 2)).finally(solver.close);
  }

  const coarse = await onGrid(COARSE_SHAPE, 0);
  const fine = await onGrid(FINE_SHAPE, 0.5);
  // Wedges err at second order in the spacing.
  const step = (fine.etaOverS - coarse.etaOverS) / 3;
  return {
    etaOverS: fine.etaOverS + step,
    error: Math.hypot((4 * fine.error) / 3, coarse.error / 3, step),
  };
}
