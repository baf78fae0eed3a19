import { mapValues } from '@ektlab/base';
import { DESCRIPTORS, descriptorsOf, QUARK_DESCRIPTORS, thermalValueOf } from './descriptors.js';
import type { ByDescriptor, Descriptor, StateDescription } from './descriptors.js';

export type Ends = readonly [least: number, greatest: number];

/** The least and the greatest value of each descriptor in the training data. */
export type TrainingRange = ByDescriptor<Ends>;

/** A range is widened by this much on each scale, so that one of zero width has a size. */
export const MARGIN = 0.03;

/** A descriptor's scale is logarithmic. The quarks' are linear while they are few, and so reach 0. */
export function onScale(name: Descriptor, value: number): number {
  return name in QUARK_DESCRIPTORS ? Math.log1p(value) : Math.log(value);
}

/** A range that says nothing of a descriptor holds its thermal value alone. */
export function endsOf(range: Partial<TrainingRange>, name: Descriptor): Ends {
  return range[name] ?? [thermalValueOf(name), thermalValueOf(name)];
}

/** The range that holds equilibrium alone. */
export const THERMAL_RANGE: TrainingRange = mapValues(DESCRIPTORS, (_, name) => endsOf({}, name));

function joined(
  ranges: readonly TrainingRange[],
  least: typeof Math.min,
  greatest: typeof Math.min,
): TrainingRange {
  const entries = descriptorsOf(...ranges).map((name) => {
    const ends = ranges.map((range) => endsOf(range, name));
    return [name, [least(...ends.map(([low]) => low)), greatest(...ends.map(([, high]) => high))]];
  });
  return Object.fromEntries(entries) as TrainingRange;
}

/** The least range that holds all of these. */
export function spanOfRanges(ranges: readonly TrainingRange[]): TrainingRange {
  return joined(ranges, Math.min, Math.max);
}

/** The range in which every one of these was trained. */
export function commonRange(ranges: readonly TrainingRange[]): TrainingRange {
  return joined(ranges, Math.max, Math.min);
}

export function rangeWith(range: TrainingRange, state: StateDescription): TrainingRange {
  return spanOfRanges([range, mapValues(state, (value: number): Ends => [value, value])]);
}

/** A descriptor on its scale, stretched to run from −1 to 1 over the training range. */
function position(
  range: TrainingRange,
  state: Partial<StateDescription>,
  name: Descriptor,
): number {
  const [low, high] = endsOf(range, name).map((end) => onScale(name, end));
  return (onScale(name, state[name] ?? NaN) - (low + high) / 2) / ((high - low) / 2 + MARGIN);
}

/** At most 1 inside the training range, and larger the further outside it. */
export function novelty(range: TrainingRange, state: StateDescription): number {
  return Math.max(...descriptorsOf(state).map((name) => Math.abs(position(range, state, name))));
}

/** How unlike two states are; opposite ends of one descriptor's range are 2 apart. */
export function stateDistance(
  range: TrainingRange,
  first: StateDescription,
  second: StateDescription,
): number {
  const gap = (name: Descriptor): number =>
    position(range, first, name) - position(range, second, name);
  return Math.hypot(...descriptorsOf(first).map(gap));
}

export function descriptorsOutside(
  range: TrainingRange,
  state: Partial<StateDescription>,
): Descriptor[] {
  return descriptorsOf(state).filter((name) => !(Math.abs(position(range, state, name)) <= 1));
}
