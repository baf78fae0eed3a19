import { counted, duration, rounded } from '@ektlab/base/format';

const ABSENT = '–';

export function withMinus(text: string): string {
  return text.replaceAll('-', '−');
}

/** Whole numbers in full, and others to `digits` significant digits. */
export function formatNumber(value: number | null | undefined, digits = 4): string {
  if (value === null || value === undefined) return ABSENT;
  if (!Number.isFinite(value)) return withMinus(String(value).replace('Infinity', '∞'));
  const size = Math.abs(value);
  if (Number.isInteger(value) && size < 1e9) return withMinus(String(value));
  if (size < 1e-3 || size >= 1e6)
    return withMinus(value.toExponential(digits - 1).replace(/\.?0*e\+?/, 'e'));
  return withMinus(String(rounded(value, digits)));
}

export function formatCount(count: number, noun: string): string {
  return counted(count, noun, count.toLocaleString('en'));
}

export function formatDuration(seconds: number | null | undefined): string {
  return seconds === null || seconds === undefined ? ABSENT : duration(seconds);
}

export function formatDate(time: number): string {
  return new Date(time).toLocaleString('en-GB', { dateStyle: 'medium', timeStyle: 'short' });
}

/** A parameter or a setting, whatever its type. */
export function formatValue(value: unknown): string {
  if (value === undefined || typeof value === 'number') return formatNumber(value);
  if (typeof value === 'string') return value;
  return Array.isArray(value) ? `[${value.map(formatValue).join(', ')}]` : JSON.stringify(value);
}

/** `pruned` is how a trial that was stopped early is stored. To a reader it means sparse. */
export function stateLabel(state: string): string {
  return state === 'pruned' ? 'stopped early' : state;
}

/** The value of a check, which is null if it could not be measured. */
export function formatFigure(value: number | null | undefined): string {
  return value === null ? 'not measurable' : formatNumber(value, 3);
}

/** A typed list, parted by commas, semicolons or spaces. A word that is no number gives NaN. */
export function numbersIn(text: string): number[] {
  return text
    .split(/[\s,;]+/)
    .filter(Boolean)
    .map(Number);
}

export function sentences(...parts: (string | false | undefined)[]): string {
  return parts.filter(Boolean).join(' ');
}
