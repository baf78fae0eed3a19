import { GLUON_PLASMA, stefanBoltzmann, type Plasma, type Species } from '@ektlab/grids';

/** ħc in GeV fm. */
export const HBAR_C = 0.1973269804;
const HBAR_C_CUBED = HBAR_C ** 3;

/** The energy density in GeV/fm³ of a species with an isotropic f and ∫ p³ f dp = 1 GeV⁴. */
export function energyPerMoment({ degeneracy }: Species): number {
  return degeneracy / (2 * Math.PI ** 2) / HBAR_C_CUBED;
}

/** The temperature in GeV at which a plasma has the energy density `e`, in GeV/fm³. */
export function temperatureOf(plasma: Plasma, e: number): number {
  return Math.sqrt(Math.sqrt(e / (stefanBoltzmann(plasma) / HBAR_C_CUBED)));
}

/** A plasma's temperature over that of gluons alone at the same energy density. */
export function temperatureRatio(plasma: Plasma): number {
  return temperatureOf(plasma, 1) / temperatureOf(GLUON_PLASMA, 1);
}
