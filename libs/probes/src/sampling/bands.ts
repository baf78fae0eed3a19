import { groups, range, sort } from 'd3-array';
import type { Band } from '../cells/cell.js';

/** Bands have fixed edges, this factor apart, so that no yield depends on which others are asked for. */
const BAND_WIDTH = Math.SQRT2;

export interface PlacedBand extends Band {
  /** The size that its samples are chosen for. */
  readonly middle: number;
  /** The place of each of its sizes in the request. */
  readonly indices: readonly number[];
}

export function bandsOf(all: readonly number[]): PlacedBand[] {
  const rising = sort(range(all.length), (at) => all[at]);
  const rung = (at: number): number => Math.round(Math.log(all[at]) / Math.log(BAND_WIDTH));
  return groups(rising, rung).map(([power, indices]) => {
    const sizes = Float64Array.from(indices, (at) => all[at]);
    return { sizes, logs: sizes.map(Math.log), middle: BAND_WIDTH ** power, indices };
  });
}
