import type { Grid } from '@ektlab/grids';
import { DEFAULT_PHYSICS, type CollisionKernel } from '@ektlab/kernels';

/** A kernel with this ∂f/∂t, which counts its evaluations. */
export function kernelOf(grid: Grid, rate: (f: Float64Array) => Float64Array) {
  const kernel = {
    grid,
    physics: DEFAULT_PHYSICS,
    evaluations: 0,
    async evaluate(f: Float64Array) {
      kernel.evaluations++;
      return { elastic: rate(f), inelastic: new Float64Array(grid.size) };
    },
    close: async () => {},
  } satisfies CollisionKernel & { evaluations: number };
  return kernel;
}

/** The Kurkela-Zhu state with ⟨pT⟩ = 1.8, squeezed by ξ along z. */
export const kurkelaZhu =
  (xi: number, amplitude = 1) =>
  (p: number, cosTheta: number) => {
    const size = (p * Math.sqrt(1 + (xi ** 2 - 1) * cosTheta ** 2)) / 1.8;
    return (amplitude * Math.exp((-2 * size ** 2) / 3)) / size;
  };
