import type { Plasma } from '@ektlab/grids';
import { landauFlow, tensorOfRays, type Flow } from '@ektlab/transport';
import type { Source } from '../source.js';
import type { Cell, Content } from './cell.js';
import { ThermalCell } from './thermal-cell.js';

/** A cell as it is, or in equilibrium with the same e and flow. */
export type CellKind = 'actual' | 'thermal';

/** One slice's cells, and the place that each was last loaded for. */
interface Slot {
  readonly actual: ReturnType<Content['createCell']>;
  readonly thermal: ThermalCell;
  flow: Flow | undefined;
  readonly places: Record<CellKind | 'flow', number>;
}

/** Holds the cells of one place at a time, and loads each when it is first asked for. */
export class Column {
  private readonly energies: Float64Array;
  private readonly slots = new Map<number, Slot>();

  constructor(
    private readonly source: Source,
    private readonly content: Content,
    private readonly plasma: Plasma,
    private readonly lambda: number,
  ) {
    this.energies = new Float64Array(source.rays.count);
  }

  /**
   * The slice from which a probe with this v_z in its cell has y = 0: its rapidity is −η there.
   * `chance` picks one of the two nearest, which interpolates linearly. It is −1 past the ends.
   */
  sliceFor(velocity: number, chance: number): number {
    const { slices } = this.source;
    if (!slices) return 0;
    const { first, step, count } = slices;
    const slice = Math.floor((-Math.atanh(velocity) - first) / step + chance);
    return slice >= 0 && slice < count ? slice : -1;
  }

  weightOf(place: number, slice: number): number {
    return slice < 0 ? 0 : (this.source.weightOf?.(place, slice) ?? 1);
  }

  cellAt(place: number, slice: number, kind: CellKind): Cell | undefined {
    const slot = this.slotOf(slice);
    const { places, actual, thermal } = slot;
    let values: ArrayLike<number> | undefined;
    if (places.flow !== place) {
      values = this.source.read(place, slice);
      slot.flow = values && this.flowOf(values);
      places.flow = place;
    }
    if (!slot.flow?.e) return undefined;
    if (kind === 'thermal') {
      if (places.thermal !== place) thermal.load(slot.flow);
      places.thermal = place;
      return thermal;
    }
    if (places.actual !== place) {
      actual.load(values ?? this.source.read(place, slice) ?? [], slot.flow);
    }
    places.actual = place;
    return actual;
  }

  private slotOf(slice: number): Slot {
    let slot = this.slots.get(slice);
    if (!slot) {
      slot = {
        actual: this.content.createCell(),
        thermal: new ThermalCell(this.plasma, this.lambda),
        flow: undefined,
        places: { flow: -1, actual: -1, thermal: -1 },
      };
      this.slots.set(slice, slot);
    }
    return slot;
  }

  private flowOf(values: ArrayLike<number>): Flow {
    const { content, energies } = this;
    const moments = content.moments(values);
    energies.fill(0);
    this.plasma.species.forEach(({ degeneracy }, species) => {
      const weight = (degeneracy * content.units[3 * species + 1]) / (2 * Math.PI ** 2);
      const first = (3 * species + 1) * energies.length;
      for (let ray = 0; ray < energies.length; ray++)
        energies[ray] += weight * moments[first + ray];
    });
    return landauFlow(tensorOfRays(this.source.rays, energies));
  }
}
