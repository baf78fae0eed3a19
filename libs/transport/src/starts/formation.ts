// When a cell that starts at τ = 0 forms, and begins to collide. In QCD that is at τ₀ = 1/(r Q_s),
// where it has the Kurkela-Zhu form with e = (5.73/λ) Q_s⁴, and r is the factor on the kernel's
// rates. A relaxation time has no such scale, and forms as soon as its collisions matter.
import { stefanBoltzmann, type Plasma } from '@ektlab/grids';
import type { CollisionModel } from '../collisions/collisions.js';
import { maturityOf, type Pacing } from '../collisions/pacing.js';

/** λ e/Q_s⁴. */
const GLASMA_ENERGY = 5.73;
/** τ over the relaxation time. The work that is missed before it is a quarter of this share of τe. */
const FIRST_COLLISIONS = 2e-3;
/** A time of formation is sought within these factors of the time that is given. */
const [EARLIEST, LATEST] = [1e-7, 1e3];

/** What paces the cells of a run with these collisions. */
export function pacingOf(model: CollisionModel, fromZero: boolean): Pacing {
  const { plasma, rate, kernel, paces } = model;
  if (!fromZero || rate === 0) return { paces };
  if (!kernel) return { paces, onset: FIRST_COLLISIONS / rate };
  const saturationOverT = ((stefanBoltzmann(plasma) * kernel.lambda) / GLASMA_ENERGY) ** 0.25;
  return { paces, onset: 1 / (kernel.speed * saturationOverT) };
}

/** τ₀ in fm of a cell with this τe, in GeV/fm². It is `near` itself if there are no collisions. */
export function formationTime(pacing: Pacing, plasma: Plasma, tauE: number, near: number): number {
  if (!pacing.onset) return near;
  let [early, late] = [EARLIEST * near, LATEST * near];
  while (late > early * (1 + 1e-9)) {
    const time = Math.sqrt(early * late);
    if (maturityOf(pacing, plasma, tauE / time, time) < 1) early = time;
    else late = time;
  }
  return late;
}
