import { angularMean, degeneracyOf, finalStateFactor, GLUON, type Grid } from '@ektlab/grids';

/** The two scales through which the plasma enters the matrix elements. */
export interface Medium {
  /** m_D² = 4λ⟨1/p⟩ for gluons. Any other species adds to it in proportion to its ν C_R. */
  readonly debyeMass2: number;
  /** T* = (2λ/m_D²) ∫ d³p/(2π)³ f(1 ± f), summed over the species in the same way. */
  readonly tStar: number;
}

/** The Debye mass and the effective temperature of a state. */
export function mediumOf(grid: Grid, f: Float64Array, lambda: number): Medium {
  const { shells, rays, volume } = grid;
  const means = angularMean(grid, f);
  // The volumes hold each species' share of ν already.
  const perGluon = degeneracyOf(grid.plasma) / GLUON.degeneracy / GLUON.casimir;
  let [screeners, scatterers] = [0, 0];
  for (let i = 0; i < shells.length; i++) {
    const { species, p, start } = shells[i];
    const charge = perGluon * (species.casimir ?? 0);
    screeners += charge * means[i] * shells[i].volume * p ** -1;
    for (let node = start; node < start + rays; node++) {
      scatterers += charge * volume[node] * f[node] * finalStateFactor(species, f[node]);
    }
  }
  const debyeMass2 = 4 * lambda * screeners;
  return { debyeMass2, tStar: (2 * lambda * scatterers) / debyeMass2 };
}
