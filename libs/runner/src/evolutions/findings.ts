// The values that a verdict's figures are the largest of, each with the place where it was found.
import { splitKey } from '@ektlab/grids';
import { judgedMoments, speciesKeys, type ValidationCase, type Worst } from '@ektlab/workspace';
import { range } from 'd3-array';
import { held } from './observation.js';

export interface Finding {
  readonly value: number;
  /** What has been measured, where the figure's own label does not say it. */
  readonly label?: string;
  readonly worst?: Worst;
  readonly event?: string;
  /** Why there is nothing to measure, where that is no fault of the members. */
  readonly absence?: string;
}

/** A case with its index in the report. */
export type NumberedCase = ValidationCase & { readonly index: number };

export function numbered(cases: readonly ValidationCase[]): NumberedCase[] {
  return cases.map((each, index) => ({ ...each, index }));
}

export function found(
  { index, name }: NumberedCase,
  value: number,
  place: Omit<Worst, 'case' | 'state'> = {},
): Finding {
  return { value, worst: { case: index, state: name, ...place } };
}

/** A value that could not be measured is worse than any, and so is having none. */
export function largest(findings: readonly Finding[]): Finding {
  if (findings.length === 0) return { value: NaN };
  return findings.reduce((a, b) => (Number.isNaN(a.value) || a.value >= b.value ? a : b));
}

/** Quarks often start from none, so their errors are measured against that moment of the gluons. */
export function gluonsMoment(key: string): string {
  return splitKey(key).name;
}

/** |mean − solver| of the named moments at each time, over the solver's value of `scale(name)`. */
export function momentErrors(
  cases: readonly NumberedCase[],
  names: readonly string[],
  scale?: (name: string) => string,
): Finding[] {
  return cases.flatMap((each) =>
    names.flatMap((quantity) => {
      const { moments, times } = each;
      if (!moments[quantity]) return [found(each, NaN)];
      const { mean, solver } = moments[quantity];
      return mean.map((value, i) => {
        const unit = scale ? moments[scale(quantity)].solver[i] : 1;
        return found(each, Math.abs(value - solver[i]) / unit, { t: times[i], quantity });
      });
    }),
  );
}

/** The members that a case's rows belong to: those that reached its end. */
function membersOfRows({ late, failures, givenUp = [] }: ValidationCase): number[] {
  const absent = [...failures.map(({ member }) => member), ...givenUp];
  const members = (late?.distance.length ?? 0) + absent.length;
  return range(members).filter((member) => !absent.includes(member));
}

/** The sizes in each member's row of a late series, from the time with the index `from` on. */
export function lateSizes(
  cases: readonly NumberedCase[],
  series: 'distance' | 'energyDrift',
  from: number,
): Finding[] {
  return cases.flatMap((each) => {
    if (!each.late) return [found(each, NaN)];
    const { times, [series]: rows } = each.late;
    return membersOfRows(each).flatMap((member, row) =>
      rows[row]
        .map((value, i) => found(each, Math.abs(value), { t: times[i], member }))
        .slice(from),
    );
  });
}

/** The number of breakdowns, or of those whose message `counts`, with the place of the earliest. */
export function breakdowns(
  cases: readonly NumberedCase[],
  counts: (message: string) => boolean = () => true,
): Finding {
  const all = cases.flatMap((each) =>
    each.failures
      .filter(({ message }) => counts(message))
      .map(({ t, member }) => found(each, -(t ?? Infinity), { t, member })),
  );
  return { value: all.length, worst: largest(all).worst };
}

const PRESSURES = ['pxx', 'pyy', 'pzz'];

/** What the members' states hold. */
export interface Contents {
  readonly hasQuarks?: boolean;
  /** The only moments that they hold, if their state is not f. */
  readonly reducedTo?: readonly string[];
}

/** The keys of the radial moments and of the pressures that are judged, in every species. */
export function judgedKeys({
  hasQuarks = false,
  reducedTo,
}: Contents): Record<'radial' | 'pressures', string[]> {
  return {
    radial: held(judgedMoments(hasQuarks), reducedTo),
    pressures: held(speciesKeys(PRESSURES, hasQuarks), reducedTo),
  };
}

/**
 * One figure for an ensemble's accuracy: the root mean square of its errors in the moments. An
 * evolution that broke down counts as an error of 100%, however well the other members did.
 */
export function overallError(
  cases: readonly ValidationCase[],
  members: number,
  contents: Contents = {},
): number {
  const { radial, pressures } = judgedKeys(contents);
  const squares = numbered(cases).flatMap((each) => {
    const broken = (each.failures.length + (each.givenUp?.length ?? 0)) / members;
    if (broken === 1) return Array(each.times.length * (radial.length + pressures.length)).fill(1);
    const errors = [
      ...momentErrors([each], radial, gluonsMoment),
      ...momentErrors([each], pressures, () => 'energy'),
    ];
    return errors.map(({ value }) => value ** 2 + broken);
  });
  return Math.sqrt(squares.reduce((sum, square) => sum + square, 0) / squares.length);
}
