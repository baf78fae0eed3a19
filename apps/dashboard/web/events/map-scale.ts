import { max, min } from 'd3-array';
import type { Domain } from '../chart/chart-spec.js';
import { signedScale, type ColorScale } from '../chart/color-scale.js';

/** What the user has set, as typed. */
interface ScaleChoice {
  readonly log: boolean;
  readonly from: string;
  readonly to: string;
}

interface MapScale {
  readonly colors: ColorScale;
  /** The ends that it has if none are typed. */
  readonly automatic: Domain;
  readonly note?: string;
}

/** Of a ratio, or of a density's peak: single precision leaves errors nearly this large. */
export const NOISE = 1e-6;
/** A linear scale spans at least this, so that noise stays within one of its colours. */
const FLOOR = 1e-3;

/** At least zero. NaN is passed over. */
export function greatest(values: readonly number[]): number {
  return Math.max(max(values) ?? 0, 0);
}

function withTypedEnds(colors: ColorScale, values: number[], { from, to }: ScaleChoice): MapScale {
  const automatic = colors.domain;
  const [low, high] = [from, to].map((text, end) =>
    text.trim() ? Number(text.replace('−', '-')) : automatic[end],
  );
  if (!(low < high && Number.isFinite(high - low) && (!colors.log || low > 0))) {
    const note = `The range is not used. Give two ${colors.log ? 'positive ' : ''}numbers, the lesser first.`;
    return { colors, automatic, note };
  }
  const isCut = (colors.log || from || to) && values.some((value) => value < low || value > high);
  const note = isCut ? 'Values beyond the scale have the colour of its end.' : undefined;
  return { colors: { ...colors, domain: [low, high] }, automatic, note };
}

export type FieldKind = 'density' | 'ratio' | 'signed' | 'share';

/**
 * One scale for these values. It also holds `ranges`, those of the planes that are not on show, and so
 * is the same on all of them. A ratio has a size of 1, against which its noise is judged.
 */
export function fieldScale(
  values: number[],
  ranges: readonly number[],
  kind: FieldKind,
  choice: ScaleChoice,
): MapScale {
  const all = values.concat(ranges);
  if (kind === 'signed')
    return withTypedEnds(signedScale([...all, FLOOR]), values, { ...choice, log: false });
  const peak = kind === 'share' ? 1 : greatest(all);
  const size = kind === 'density' ? peak || 1 : 1;
  const high = Math.max(peak, FLOOR * size);
  const positive = values.filter((value) => value > 0).concat(ranges);
  const least = min(choice.log ? positive : all) ?? high;
  const linearLow = least < -NOISE * size ? least : 0;
  const low = choice.log ? Math.max(Math.min(least, high / 10), NOISE * size) : linearLow;
  return withTypedEnds({ domain: [low, high], log: choice.log }, values, choice);
}

/** About zero, for the difference of two fields that reach `size`. `limit` is as typed. */
export function differenceScale(values: number[], size: number, limit: string): MapScale {
  const colors = signedScale([...values, FLOOR * size]);
  const to = limit.trim();
  const scale = withTypedEnds(colors, values, { log: false, from: to && `-${to}`, to });
  const isRefused = scale.colors === colors;
  return isRefused ? { ...scale, note: 'The limit is not used. Give a positive number.' } : scale;
}
