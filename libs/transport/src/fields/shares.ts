// How a plasma's energy is shared among its species.
// The dashboard's page imports this file, which must therefore need nothing of Node.
import { QUARK, stefanBoltzmann, type Plasma, type Species } from '@ektlab/grids/plasma';

export function isQuark({ name }: Species): boolean {
  return name === QUARK.name;
}

/** Each species' share in equilibrium. */
export function thermalShares(plasma: Plasma): number[] {
  return plasma.species.map((own) => stefanBoltzmann({ species: [own] }) / stefanBoltzmann(plasma));
}

/** The quarks' share in equilibrium, 10.5 N_f/(16 + 10.5 N_f). */
export function thermalQuarkShare(plasma: Plasma): number {
  return thermalShares(plasma)[plasma.species.findIndex(isQuark)] ?? 0;
}

/** Sets `to`, as [species][ray], to `scale` times the energies. Quarks hold `quarkShare`, and gluons the rest. */
export function shareOut(
  { species }: Plasma,
  quarkShare: number,
  energies: Float64Array,
  to: Float64Array = new Float64Array(species.length * energies.length),
  scale = 1,
): Float64Array {
  for (let index = 0, at = 0; index < species.length; index++) {
    const share = scale * (isQuark(species[index]) ? quarkShare : 1 - quarkShare);
    for (let ray = 0; ray < energies.length; ray++) to[at++] = share * energies[ray];
  }
  return to;
}
