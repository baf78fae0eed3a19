import type { Plasma } from '@ektlab/grids';
import { landauFlow, tensorOfRays, type Flow } from '@ektlab/transport';
import type { Source } from '../source.js';
import type { Cell, Content } from './cell.js';
import { ThermalCell } from './thermal-cell.js';

/** One slice's cells, and the place that each was last loaded for. */
interface Slot {
  readonly actual: ReturnType<Content['createCell']>;
  readonly thermal: ThermalCell;
  flow?: Flow;
  readonly places: { flow: number; actual: number; thermal: number };
}

/** The cell at a place that gives probes of this rapidity. `chance` picks one of the two nearest slices. */
type CellAt = (
  place: number,
  rapidity: number,
  chance: number,
  isThermal: boolean,
) => Cell | undefined;

/** Holds the cells of one place at a time, and loads each when it is first asked for. */
export function createColumn(
  source: Source,
  content: Content,
  plasma: Plasma,
  lambda: number,
): CellAt {
  const { rays, slices } = source;
  const { count } = rays;
  const moments = new Float64Array(3 * plasma.species.length * count);
  const energies = new Float64Array(count);
  const slots: Slot[] = [];

  function flowOf(values: ArrayLike<number>): Flow {
    content.moments(values, moments);
    energies.fill(0);
    plasma.species.forEach(({ degeneracy }, species) => {
      const [weight, first] = [degeneracy / (2 * Math.PI ** 2), (3 * species + 1) * count];
      for (let ray = 0; ray < count; ray++) energies[ray] += weight * moments[first + ray];
    });
    return landauFlow(tensorOfRays(rays, energies));
  }

  /** A probe with the rapidity y′ in a cell at η has y = η + y′ in the laboratory. */
  function sliceFor(rapidity: number, chance: number): number {
    if (!slices) return 0;
    const slice = Math.floor((-rapidity - slices.first) / slices.step + chance);
    if (slices.periodic) return slice - slices.count * Math.floor(slice / slices.count);
    return slice < slices.count ? slice : -1;
  }

  return (place, rapidity, chance, isThermal) => {
    const slice = sliceFor(rapidity, chance);
    if (!(slice >= 0)) return undefined;
    const slot = (slots[slice] ??= {
      actual: content.createCell(),
      thermal: new ThermalCell(plasma, lambda),
      places: { flow: -1, actual: -1, thermal: -1 },
    });
    const { places, actual, thermal } = slot;
    let values: ArrayLike<number> | undefined;
    if (places.flow !== place) {
      values = source.read(place, slice);
      slot.flow = values && flowOf(values);
      places.flow = place;
    }
    if (!slot.flow?.e) return undefined;
    if (isThermal) {
      if (places.thermal !== place) thermal.load(slot.flow);
      places.thermal = place;
      return thermal;
    }
    if (places.actual !== place) actual.load(values ?? source.read(place, slice) ?? [], slot.flow);
    places.actual = place;
    return actual;
  };
}
