import { InputError, percent } from '@ektlab/base';
import type { TensorField } from '@ektlab/transport';
import { sum } from 'd3-array';
import type { CellValues } from './event.js';

/** A negative energy within this share of the peak is another code's rounding. */
const ROUNDING = 1e-6;
/** So are components that are odd in η, within this share of the whole energy. */
const ODD_ROUNDING = 1e-12;
/** The trace, over T^ττ, that is worth a warning. */
const NOTABLE_TRACE = 0.01;

/** Empties the cells whose energy is negative by rounding, and refuses any other. */
export function clearNegativeCells(
  source: string,
  tensor: Pick<TensorField, 'tt'>,
  placeOf: (cell: number) => string,
  name = 'T^ττ',
): string[] {
  const peak = tensor.tt.reduce((most, value) => Math.max(most, value), 0);
  let cleared = 0;
  for (let cell = 0; cell < tensor.tt.length; cell++) {
    const energy = tensor.tt[cell];
    if (energy >= 0) continue;
    if (energy < -ROUNDING * peak) {
      throw new InputError(
        `${source}, ${placeOf(cell)}: ${name} is ${energy}. Give 0 or a positive number.`,
      );
    }
    for (const component of Object.values(tensor)) component[cell] = 0;
    cleared++;
  }
  if (peak === 0) throw new InputError(`${source} is zero in every cell. Leave this event out.`);
  return cleared
    ? [`${source}: ${cleared} cells have ${name} just below 0, and are taken as empty.`]
    : [];
}

/** For a file whose cells have net densities of the flavours in these columns. */
export function chargeWarnings(
  { source, field }: CellValues,
  columns: readonly number[],
): string[] {
  if (!columns.some((column) => field(column).some(Boolean))) return [];
  return [
    `${source}: its net charges of u, d and s quarks are dropped, since ektlab's plasma has as many quarks as antiquarks.`,
  ];
}

/** Massless particles have no trace, so one points to columns in another order, or to T^ηη without its τ². */
export function traceWarnings(source: string, { tt, xx, yy, zz }: TensorField): string[] {
  const traces = tt.map((energy, cell) => Math.abs(energy - xx[cell] - yy[cell] - zz[cell]));
  const share = sum(traces) / sum(tt);
  if (share < NOTABLE_TRACE) return [];
  return [
    `${source}: the tensor has a trace of ${percent(share)} of T^ττ, which massless particles ` +
      'cannot have. Check that its columns are T^ττ, T^xx, T^yy and τ²T^ηη, in that order.',
  ];
}

/** The components that are odd in η, or none if they are only rounding, so that the run may be even. */
export function unlessRounding<Parts extends Record<string, Float64Array>>(
  odd: Parts,
  energy: Float64Array,
): Parts | undefined {
  const least = ODD_ROUNDING * sum(energy);
  return Object.values(odd).some((part) => sum(part, Math.abs) > least) ? odd : undefined;
}
