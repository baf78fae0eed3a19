// A file on slices records the range of the fields that are drawn, so that one colour scale serves
// every slice although only one of them is read.
import { pressureRatioField, type EventFrame } from '@ektlab/transport';

/** The least and the greatest value at one time. */
export type FieldRanges = Partial<
  Record<'e' | 'vT' | 'vz' | 'plOverPt' | 'quarkShare', readonly number[]>
>;

/** Of the peak of e. Ratios in the cells below it are mostly noise, and maps leave them blank. */
const LEAST_SHARE = 1e-3;

function rangesAt({ fluid, quarkShare }: EventFrame): FieldRanges {
  const { e, ut, ux, uy, uz } = fluid;
  function rangeOf(valueAt: (cell: number) => number, leastE: number): number[] {
    let [least, greatest] = [Infinity, -Infinity];
    for (let cell = 0; cell < e.length; cell++) {
      if (!(e[cell] > leastE)) continue;
      const value = valueAt(cell);
      if (value < least) least = value;
      if (value > greatest) greatest = value;
    }
    return least <= greatest ? [least, greatest] : [0, 0];
  }
  const density = rangeOf((cell) => e[cell], -Infinity);
  const dense = LEAST_SHARE * density[1];
  const pressureRatio = pressureRatioField(fluid);
  return {
    e: density,
    vT: rangeOf((cell) => Math.hypot(ux[cell], uy[cell]) / ut[cell], dense),
    vz: rangeOf((cell) => (uz?.[cell] ?? 0) / ut[cell], dense),
    plOverPt: rangeOf((cell) => pressureRatio[cell], dense),
    ...(quarkShare && { quarkShare: rangeOf((cell) => quarkShare[cell], dense) }),
  };
}

/** For each field, its range at each time. */
export function rangesOf(frames: readonly EventFrame[]): Record<string, (readonly number[])[]> {
  const ranges: Record<string, (readonly number[])[]> = {};
  for (const frame of frames)
    for (const [name, range] of Object.entries(rangesAt(frame))) (ranges[name] ??= []).push(range);
  return ranges;
}
