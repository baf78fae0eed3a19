/**
 * The parts of ektlab that stored results depend on. Raise a part's number when a correction changes
 * its results: workspaces then make again what it gave them. revisions.test.ts notices most changes.
 */
export const REVISIONS = {
  solver: 1,
  steppers: 1,
  states: 1,
  surrogates: 1,
  /** Evolutions with the family of this name. Raising `surrogates` would also train again what `refine` made. */
  paper: 2,
  /** The same, and a closure's events. */
  closure: 2,
  /** Finding the order of axes of equal length in a user's pairs. */
  axes: 2,
  /** The fit of the bands, and the judging of the figures. */
  verdicts: 2,
  /** Evolved events. */
  transport: 2,
};

export type CodePart = keyof typeof REVISIONS;

/** What the evolutions of one family's members depend on, beside `surrogates`. */
export function partsOfFamily(family: string): CodePart[] {
  return family === 'paper' || family === 'closure' ? [family] : [];
}

/** The revisions of these parts for a fingerprint. The first are left out, as they always were. */
export function revisionsOf(parts: readonly CodePart[]): Record<string, number> | undefined {
  const raised = parts.filter((part) => REVISIONS[part] > 1);
  return raised.length
    ? Object.fromEntries(raised.map((part) => [part, REVISIONS[part]]))
    : undefined;
}
