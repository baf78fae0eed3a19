import { rounded } from '@ektlab/base/format';
import { extent } from 'd3-array';
import { withMinus } from '../design/format.js';
import type { Axis, Domain } from './chart-spec.js';

export interface Tick {
  readonly value: number;
  readonly text: string;
}

/** Beyond this size the arithmetic of an axis overflows, so such a value counts as infinite. */
const LARGEST = 1e300;
const LONGEST_NAME = 20;

export function isDrawable(value: number, axis: Pick<Axis, 'scale'>): boolean {
  return Math.abs(value) < LARGEST && (axis.scale !== 'log' || value > 1 / LARGEST);
}

/** The range of the drawable values, widened on each side by the share `padding`. */
export function domainOf(values: Iterable<number>, axis: Axis, padding: number): Domain {
  if (axis.domain) return axis.domain;
  if (axis.categories) return [-0.5, Math.max(axis.categories.length, 1) - 0.5];
  const log = axis.scale === 'log';
  const [low, high] = extent(
    [...values, ...(axis.include ?? [])].filter((value) => isDrawable(value, axis)),
  );
  if (low === undefined) return log ? [1, 10] : [0, 1];
  if (log) {
    const margin = Math.max((Math.log10(high) - Math.log10(low)) * padding, 0);
    const factor = high / low < 1.0001 ? 2 : 10 ** Math.min(margin, 1);
    return [low / factor, high * factor];
  }
  const size = Math.max(Math.abs(low), Math.abs(high));
  if (high - low > Math.max(size * 1e-6, 1 / LARGEST)) {
    return [low - (high - low) * padding, high + (high - low) * padding];
  }
  // A constant, perhaps with rounding noise, is drawn as the flat line that it is.
  const margin = axis.integer || size < 1 / LARGEST ? Math.max(1, size * 1e-3) : size * 1e-3;
  return [low - margin, high + margin];
}

function scientific(value: number, log: boolean): string {
  if (value === 0) return '0';
  const [mantissa, exponent] = value.toExponential(9).split('e').map(Number);
  return withMinus(`${mantissa === 1 && log ? '' : `${mantissa}×`}10^{${exponent}}`);
}

function labelled(values: readonly number[], log: boolean): Tick[] {
  const sizes = values.map(Math.abs).filter(Boolean);
  const plain = Math.min(...sizes) >= 1e-3 && Math.max(...sizes) < 1e5;
  return values.map((value) => ({
    value,
    text: plain ? withMinus(String(value)) : scientific(value, log),
  }));
}

function shortened(name: string): string {
  return name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME - 5)}…${name.slice(-4)}` : name;
}

function multiples([low, high]: Domain, count: number, leastStep: number): number[] {
  const rough = Math.max((high - low) / count, leastStep);
  const decade = 10 ** Math.floor(Math.log10(rough));
  const step = decade * ([1, 2, 5].find((factor) => factor * decade * 1.2 >= rough) ?? 10);
  const first = Math.ceil(low / step - 1e-9);
  const length = Math.floor(high / step + 1e-9) - first + 1;
  return Array.from({ length }, (_, i) => rounded((first + i) * step, 12));
}

/** About `count` round values within the domain, with their labels. */
export function ticksOf(domain: Domain, axis: Axis, count: number): Tick[] {
  if (axis.categories)
    return axis.categories.map((name, value) => ({ value, text: shortened(name) }));
  const [low, high] = [Math.log10(domain[0]), Math.log10(domain[1])];
  if (axis.scale !== 'log' || high - low < 0.8) {
    const [usual, closer] = [count, 2 * count].map((wanted) =>
      multiples(domain, wanted, axis.integer ? 1 : 0),
    );
    // One tick alone gives no scale.
    return labelled(usual.length > 1 ? usual : closer, false);
  }
  const factors = high - low > 2.6 ? [1] : (high - low) * 3 > count + 1 ? [1, 3] : [1, 2, 5];
  const exponents =
    factors.length === 1
      ? multiples([low, high], count + 1, 1)
      : multiples([Math.floor(low), high], Infinity, 1);
  const values = exponents.flatMap((exponent) => factors.map((x) => Number(`${x}e${exponent}`)));
  return labelled(
    values.filter((value) => value >= domain[0] && value <= domain[1]),
    true,
  );
}

/** The unlabelled ticks that show an axis to be logarithmic, if there is room for them. */
export function minorTicks({ scale, domain }: { scale: string; domain: Domain }): number[] {
  const [low, high] = domain.map(Math.log10);
  if (scale !== 'log' || high - low > 7) return [];
  return multiples([Math.floor(low), high], Infinity, 1)
    .flatMap((exponent) => [2, 3, 4, 5, 6, 7, 8, 9].map((factor) => factor * 10 ** exponent))
    .filter((value) => value > domain[0] && value < domain[1]);
}
