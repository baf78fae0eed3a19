// From figures and thresholds to a verdict. A check passes only if it could have failed.
import type { Check, Verdict } from '@ektlab/workspace';
import type { Finding } from '../../evolutions/findings.js';
import {
  boundsOf,
  FIGURE_NAMES,
  FIGURES,
  type FigureName,
  type Threshold,
} from '../../schema/thresholds.js';

export type Figures = Partial<Record<FigureName, number | Finding>>;

/** What a validation knows of how little its figures may say. */
export interface Doubts {
  /** The figures of a model that does nothing. */
  readonly idle: Partial<Record<FigureName, number>>;
  /** The largest value that each count can take. */
  readonly most: Partial<Record<FigureName, number>>;
  /** Why a figure can fail its threshold but not pass it. */
  readonly weak: Partial<Record<FigureName, string>>;
}

/** Why it shows nothing that the value meets these bounds, if so. */
function doubtOf(
  name: FigureName,
  value: number,
  { atLeast = 0, atMost = Infinity }: Pick<Check, 'atLeast' | 'atMost'>,
  { idle, most, weak }: Doubts,
): string | undefined {
  const admits = (figure: number): boolean => atLeast <= 0 && figure <= atMost;
  if (admits(most[name] ?? FIGURES[name].most)) return 'the threshold is too loose to fail';
  const still = idle[name] ?? NaN;
  // Collisions of the wrong sign err twice as much as none. A threshold that would catch those can
  // fail, and then counts for members that do clearly better than none.
  const isShown = !admits(2 * still) && value < still / 2;
  return admits(still) && !isShown ? 'a model without collisions would pass' : weak[name];
}

function checkOf(
  name: FigureName,
  figure: number | Finding,
  threshold: Threshold | undefined,
  doubts: Doubts,
): Check {
  const finding: Finding = typeof figure === 'number' ? { value: figure } : figure;
  const { value, label = FIGURES[name].label, worst, event, absence } = finding;
  const bounds = boundsOf(name, threshold);
  const { atLeast = -Infinity, atMost = Infinity } = bounds;
  const finite = Number.isFinite(value);
  const place = { ...(worst && { worst }), ...(event && { event }) };
  const check = { name, label, value: finite ? value : null, ...bounds, ...place };
  if (absence) return { ...check, passed: null, note: absence };
  if (Object.keys(bounds).length === 0) return { ...check, passed: null };
  if (!(finite && value >= atLeast && value <= atMost)) return { ...check, passed: false };
  const note = doubtOf(name, value, bounds, doubts);
  return note ? { ...check, passed: null, note } : { ...check, passed: true };
}

/** Some error has met a threshold that it could have missed, and none is as large as its quantity. */
function isAccuracyShown(checks: readonly Check[]): boolean {
  const errors = checks.flatMap((check) => {
    const { kind, most } = FIGURES[check.name as FigureName];
    return kind === 'error' ? [{ ...check, most }] : [];
  });
  return (
    errors.some(({ passed }) => passed) &&
    // A single rate may be far off while the evolution is right.
    errors.every(({ name, value, most }) => name === 'kernelError' || (value ?? most) < most)
  );
}

export function judgeFigures(
  figures: Figures,
  thresholds: Readonly<Record<string, Threshold | undefined>>,
  doubts: Doubts,
): Verdict {
  const checks = FIGURE_NAMES.flatMap((name) => {
    const figure = figures[name];
    return figure === undefined ? [] : [checkOf(name, figure, thresholds[name], doubts)];
  });
  if (checks.some(({ passed }) => passed === false))
    return { passed: false, outcome: 'failed', checks };
  const passed = isAccuracyShown(checks);
  return { passed, outcome: passed ? 'passed' : 'unjudged', checks };
}

/** A check's threshold in words, such as "≤ 0.005". */
export function describeThreshold({ atLeast, atMost }: Check): string | undefined {
  const [least, most] = [atLeast, atMost].map((x) =>
    x && Math.abs(x) < 1e-3 ? x.toExponential() : x,
  );
  if (least === undefined) return most === undefined ? undefined : `≤ ${most}`;
  return most === undefined ? `≥ ${least}` : `${least} to ${most}`;
}
