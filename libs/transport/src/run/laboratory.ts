import type { Lattice } from '../fields/lattice.js';
import { slicePlaces } from '../fields/slices.js';
import { ratio, total } from '../fields/statistics.js';
import type { Geometry } from '../rays/rays.js';
import type { Laboratory, Profiles } from './result.js';

/** An energy, and a momentum along the beam. */
export type Charges = Pick<Laboratory, 'energy' | 'momentum'>;

/** Those of a slice's own frame, as the laboratory sees them. A box is the laboratory. */
export function boosted({ energy, momentum }: Charges, place: number, geometry: Geometry): Charges {
  const eta = geometry === 'box' ? 0 : place;
  // In light-cone parts, nothing large cancels where the plasma flows against the boost.
  const [plus, minus] = [(energy + momentum) * Math.exp(eta), (energy - momentum) * Math.exp(-eta)];
  return { energy: (plus + minus) / 2, momentum: (plus - minus) / 2 };
}

/** `first` is that of the first time, unless this is it. */
export function laboratoryOf(
  lattice: Lattice,
  geometry: Geometry,
  profiles: Profiles,
  escaped: Charges,
  first?: Charges,
): Laboratory {
  const slices = slicePlaces(lattice).map((place, at) =>
    boosted(
      { energy: profiles.energy[at], momentum: profiles.longitudinalMomentum[at] },
      place,
      geometry,
    ),
  );
  const sumOf = (name: keyof Charges): number =>
    (lattice.dz ?? 1) * total(slices.map((slice) => slice[name]));
  const now = { energy: sumOf('energy'), momentum: sumOf('momentum') };
  const start = first ?? now;
  return {
    ...now,
    escapedEnergy: escaped.energy,
    escapedMomentum: escaped.momentum,
    energyImbalance: ratio(now.energy + escaped.energy - start.energy, start.energy),
    momentumImbalance: ratio(now.momentum + escaped.momentum - start.momentum, start.energy),
  };
}
