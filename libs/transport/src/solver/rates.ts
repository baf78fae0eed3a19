// Estimates of how fast the kernel relaxes a plasma, good enough to choose times and steps by.
import { GLUON, GLUON_PLASMA, type Plasma, type Species } from '@ektlab/grids';
import { thermalShares } from '../fields/shares.js';
import { temperatureRatio } from '../fields/units.js';

/** A species' rate of collisions over the gluons'. It goes as the Casimir of its colour. */
export function paceOf({ casimir = 0 }: Species): number {
  return casimir / GLUON.casimir;
}

/** A plasma's relaxation time, 5(η/s)/T, over that of its gluons. */
export function slownessOf(plasma: Plasma): number {
  return thermalShares(plasma).reduce(
    (sum, share, at) => sum + share / paceOf(plasma.species[at]),
    0,
  );
}

/** A fit to the kernel's η/s. Gluons relax about as fast in any plasma of the same energy density. */
export function roughViscosity(lambda: number, plasma = GLUON_PLASMA): number {
  return 0.55 * (10 / lambda) ** 1.6 * slownessOf(plasma) * temperatureRatio(plasma);
}
