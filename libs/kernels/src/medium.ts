import { degeneracyOf, GLUON, statisticsSign, type Grid } from '@ektlab/grids';

/** The scales through which the plasma enters the matrix elements. */
export interface Medium {
  /** m_D² = 4λ⟨1/p⟩ for gluons. Any other species adds to it in proportion to its ν C_R. */
  readonly debyeMass2: number;
  /** The quarks' asymptotic mass, m_q² = (8λ/9)⟨(f_g + f_q)/p⟩. */
  readonly quarkMass2: number;
  /** T* = (2λ/m_D²) ∫ d³p/(2π)³ f(1 ± f), summed over the species in the same way. */
  readonly tStar: number;
}

/** The thermal masses and the effective temperature of a state. */
export function mediumOf(grid: Grid, f: Float64Array, lambda: number): Medium {
  const { shells, rays, rayShare, radialVolume, volume } = grid;
  // The volumes hold each species' share of ν already.
  const perGluon = degeneracyOf(grid.plasma) / GLUON.degeneracy / GLUON.casimir;
  let screeners = 0;
  let scatterers = 0;
  let dressers = 0;
  for (const { species, p, volume: shellVolume, start } of shells) {
    const charge = perGluon * (species.casimir ?? 0);
    const sign = statisticsSign(species);
    let mean = 0;
    for (let ray = 0; ray < rays; ray++) {
      const occupancy = f[start + ray];
      mean += rayShare[ray] * occupancy;
      scatterers += charge * volume[start + ray] * occupancy * (1 + sign * occupancy);
    }
    screeners += charge * mean * shellVolume * (1 / p);
    dressers += (mean * radialVolume[(start / rays) % radialVolume.length]) / p;
  }
  return mediumOfSums({ screeners, scatterers, dressers }, lambda);
}

/** Sums over the species. The first two weigh each by its ν C_R over the gluons'. */
interface MediumSums {
  /** Of ⟨f/p⟩. */
  screeners: number;
  /** Of ⟨f (1 ± f)⟩. */
  scatterers: number;
  /** Of ⟨f/p⟩, with equal weights. */
  dressers: number;
}

export function mediumOfSums(
  { screeners, scatterers, dressers }: MediumSums,
  lambda: number,
): Medium {
  const debyeMass2 = 4 * lambda * screeners;
  const quarkMass2 = (8 / 9) * lambda * dressers;
  return { debyeMass2, quarkMass2, tStar: (2 * lambda * scatterers) / debyeMass2 };
}
