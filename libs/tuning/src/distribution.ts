import { z } from 'zod';

export const paramValue = z.union([z.number(), z.string(), z.boolean(), z.null()]);

/** Both ends are included. With a `step`, the values are low, low + step, … up to `high`. */
const numeric = z.object({
  type: z.enum(['float', 'int']),
  low: z.number(),
  high: z.number(),
  log: z.boolean().optional(),
  step: z.number().optional(),
});
type NumericDistribution = z.output<typeof numeric>;

export const distributionSchema = z.union([
  z.object({ type: z.literal('categorical'), choices: z.array(paramValue).readonly() }),
  numeric,
]);

/** The value of one parameter. */
export type ParamValue = number | string | boolean | null;

/** The values that a parameter may take: a range of numbers, or choices. */
export type Distribution = z.output<typeof distributionSchema>;

/** The rounding error allowed in a number of steps. */
const SLACK = 1e-8;

/** What is wrong with a distribution, if anything. */
export function faultOf(distribution: Distribution): string | undefined {
  if (distribution.type === 'categorical') {
    const { choices } = distribution;
    if (choices.length === 0) return 'there are no choices. Give at least one.';
    if (new Set(choices).size < choices.length) return 'a choice is listed twice. Remove one.';
    const isPlain = (choice: unknown): boolean =>
      choice === null || Number.isFinite(choice) || ['string', 'boolean'].includes(typeof choice);
    if (choices.every(isPlain)) return undefined;
    return 'a choice is not a finite number, text, true, false or null. Give it a name instead.';
  }
  const { type, low, high, log, step } = distribution;
  if (!Number.isFinite(high - low)) return `the range is ${low} to ${high}. Give finite numbers.`;
  if (low > high) return `the range runs from ${low} down to ${high}. Put the lower end first.`;
  if (type === 'int' && ![low, high, step ?? 1].every(Number.isSafeInteger)) {
    return `an int has whole ends and steps, not ${describe(distribution)}. Use float for fractions.`;
  }
  if (log && low <= 0) return `a log range cannot start at ${low}. Start it above 0.`;
  if (step === undefined) return undefined;
  if (!(step > 0 && step < Infinity)) return `the step is ${step}. Give one above 0.`;
  return log ? 'a range cannot have both log and step. Remove one, or list choices.' : undefined;
}

/** A distribution in words, which are equal exactly when the distributions are. */
export function describe(distribution: Distribution): string {
  if (distribution.type === 'categorical') return `one of ${JSON.stringify(distribution.choices)}`;
  const { type, low, high, log, step } = distribution;
  return `${log ? 'log ' : ''}${type} from ${low} to ${high}${step ? ` in steps of ${step}` : ''}`;
}

function stepOf({ type, step }: NumericDistribution): number {
  return step ?? (type === 'int' ? 1 : 0);
}

/** The number of values, which is infinite for a continuous range. */
export function countOf(distribution: Distribution): number {
  if (distribution.type === 'categorical') return distribution.choices.length;
  const { low, high } = distribution;
  return low === high ? 1 : Math.floor((high - low) / stepOf(distribution) + SLACK) + 1;
}

/** The value at an index below `countOf`, for a distribution that is not continuous. */
export function valueAt(distribution: Distribution, index: number): ParamValue {
  if (distribution.type === 'categorical') return distribution.choices[index];
  const { type, low, high } = distribution;
  const value = low + index * stepOf(distribution);
  if (type === 'int' || index === 0) return value;
  // Rounded so that three steps of 0.1 are 0.3 from 0, and 0 from −0.3.
  const decimals = 14 - Math.floor(Math.log10(Math.max(-low, high)));
  return Math.min(high, Number(value.toFixed(Math.max(0, Math.min(100, decimals)))) + 0);
}

/** The inverse of `valueAt`. */
export function indexOf(distribution: Distribution, value: ParamValue): number {
  if (distribution.type === 'categorical') return distribution.choices.indexOf(value);
  return Math.round(((value as number) - distribution.low) / (stepOf(distribution) || 1));
}

export function contains(distribution: Distribution, value: unknown): value is ParamValue {
  if (distribution.type === 'categorical') {
    return distribution.choices.includes(value as ParamValue);
  }
  const { low, high } = distribution;
  if (typeof value !== 'number' || !(value >= low && value <= high)) return false;
  const step = stepOf(distribution);
  return step === 0 || Math.abs((value - low) / step - indexOf(distribution, value)) < SLACK;
}

/** The logarithms of a log range's ends. Each integer owns the half unit to either side. */
function logEnds({ type, low, high }: NumericDistribution): [number, number] {
  const margin = type === 'int' ? 0.5 : 0;
  return [Math.log(low - margin), Math.log(high + margin)];
}

/** Maps [0, 1] to the values, so that a uniform number gives the distribution. */
export function fromUnit(distribution: Distribution, unit: number): ParamValue {
  const count = countOf(distribution);
  if (distribution.type === 'categorical' || (count < Infinity && !distribution.log)) {
    return valueAt(distribution, Math.min(count - 1, Math.floor(unit * count)));
  }
  const { type, low, high, log } = distribution;
  const [start, end] = log ? logEnds(distribution) : [low, high];
  const position = start + unit * (end - start);
  const value = log ? Math.exp(position) : position;
  return Math.min(high, Math.max(low, type === 'int' ? Math.round(value) : value));
}

/**
 * The inverse of `fromUnit`, which gives NaN for what is not in the distribution's range.
 * A discrete value lies in the middle of its cell.
 */
export function unitScale(distribution: Distribution): (value: ParamValue | undefined) => number {
  const count = countOf(distribution);
  if (distribution.type === 'categorical') {
    const units = new Map<unknown, number>(
      distribution.choices.map((x, i) => [x, (i + 0.5) / count]),
    );
    return (value) => units.get(value) ?? NaN;
  }
  const { low, high, log } = distribution;
  const step = stepOf(distribution);
  const linearEnds = step > 0 ? [low - step / 2, low + (count - 0.5) * step] : [low, high];
  const [start, end] = log ? logEnds(distribution) : linearEnds;
  return (value) => {
    if (typeof value !== 'number' || value < low || value > high) return NaN;
    return count === 1
      ? 0.5
      : Math.min(1, ((log ? Math.log(value) : value) - start) / (end - start));
  };
}

/** The coordinate of the value that a number in [0, 1] stands for. */
export function snap(distribution: Distribution, unit: number): number {
  return unitScale(distribution)(fromUnit(distribution, unit));
}
