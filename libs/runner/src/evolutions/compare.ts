import { mapValues } from '@ektlab/base';
import { jackknife } from '@ektlab/evolution';
import { flavoursOf, gridFromNodes, splitKey } from '@ektlab/grids';
import {
  reducedMoments,
  type Calibration,
  type CalibrationPoint,
  type FamilyName,
} from '@ektlab/surrogates';
import {
  bandOf,
  type Breakdown,
  type Comparison,
  type Profile,
  type ValidationCase,
} from '@ektlab/workspace';
import { sum } from 'd3-array';
import { gluonsMoment, overallError } from './findings.js';
import type { BrokenEvolution, Observation, InitialCondition } from './observation.js';

/** In place of the evolution of a member that had broken down on earlier states. */
export const GIVEN_UP = { givenUp: true } as const;

export type MemberOutcome = Observation | BrokenEvolution | typeof GIVEN_UP;

/** The solver's and each member's evolution of one state. */
export interface Observed {
  readonly start: InitialCondition;
  readonly solver: Observation;
  readonly members: readonly MemberOutcome[];
}

function compareSeries(
  solver: readonly number[],
  members: readonly (readonly number[])[],
): Comparison {
  const statistics = solver.map((_, i) =>
    jackknife(members.flatMap((values) => values.slice(i, i + 1))),
  );
  return {
    solver,
    mean: statistics.map(({ mean }) => mean),
    error: statistics.map(({ error }) => error),
    members,
  };
}

/** Each moment, by time. */
function seriesOf({ moments }: Observation): Record<string, number[]> {
  return mapValues(moments[0] ?? {}, (_, quantity) => moments.map((now) => now[quantity]));
}

function compareMoments(
  solver: Observation,
  members: readonly Observation[],
  expanding: boolean,
  calibration?: Calibration,
): Record<string, Comparison> {
  const [reference, ...own] = [solver, ...members].map(seriesOf);
  const moments = mapValues(own[0] ?? {}, (_, quantity) =>
    compareSeries(
      reference[quantity],
      own.map((series) => series[quantity]),
    ),
  );
  return mapValues(moments, (comparison, quantity) => ({
    ...comparison,
    band: bandOf(calibration, moments, quantity, expanding),
  }));
}

function compareCurves(solver: Observation, members: readonly Observation[]): Profile[] {
  return (members[0]?.curves[0] ?? []).map(({ quantity, axis, x }, curve) => ({
    quantity,
    axis,
    x,
    frames: solver.curves.map((curves, time) => {
      const comparison = compareSeries(
        curves[curve].y,
        members.flatMap((member) => member.curves.slice(time, time + 1).map((own) => own[curve].y)),
      );
      return splitKey(quantity).name === 'f' ? comparison : { ...comparison, members: undefined };
    }),
  }));
}

/** The states with a negative f that the members reached, also on their way to a breakdown. */
export function negativeStatesOf({ members }: Observed): number {
  const seen = members.map((outcome) => ('failure' in outcome ? outcome.partial : outcome));
  return sum(seen, (each) => (each && 'moments' in each ? each.negativeStates : 0));
}

function breakdownOf({ failure, t, partial }: BrokenEvolution, member: number): Breakdown {
  return {
    member,
    message: failure,
    t,
    moments: partial && seriesOf(partial),
    late: partial?.late,
  };
}

/** The comparison of evolutions that all broke down, as far as any of them got. */
function compareBroken({ start, solver, members }: Observed): ValidationCase['beforeBreakdown'] {
  const partials = members
    .flatMap((outcome) => ('failure' in outcome ? (outcome.partial ?? []) : []))
    .filter(({ moments }) => moments.length > 0);
  if (partials.length === 0) return undefined;
  const reached = (part: 'moments' | 'curves'): number =>
    Math.max(...partials.map((partial) => partial[part].length));
  const reference = {
    ...solver,
    moments: solver.moments.slice(0, reached('moments')),
    curves: solver.curves.slice(0, reached('curves')),
  };
  return {
    times: start.times.slice(0, reached('moments')),
    moments: compareMoments(reference, partials, start.expansion),
    profiles: compareCurves(reference, partials),
  };
}

export function compareCase(observed: Observed, calibration?: Calibration): ValidationCase {
  const { start, solver } = observed;
  const members = observed.members.filter((outcome) => 'moments' in outcome);
  const late = members.flatMap((member) => member.late ?? []);
  const givenUp = [...observed.members.keys()].filter((i) => 'givenUp' in observed.members[i]);
  return {
    name: start.name,
    unseenForm: start.unseenForm,
    expansion: start.expansion,
    lambda: start.lambda,
    times: start.times,
    moments: compareMoments(solver, members, start.expansion, calibration),
    profiles: compareCurves(solver, members),
    late: late.length
      ? {
          times: late[0].times,
          distance: late.map(({ distance }) => distance),
          energyDrift: late.map(({ energyDrift }) => energyDrift),
        }
      : undefined,
    failures: observed.members.flatMap((outcome, member) =>
      'failure' in outcome ? [breakdownOf(outcome, member)] : [],
    ),
    ...(givenUp.length > 0 && { givenUp }),
    ...(members.length === 0 && { beforeBreakdown: compareBroken(observed) }),
    seconds: {
      solver: solver.seconds,
      member: sum(members, ({ seconds }) => seconds / members.length),
    },
  };
}

/** The `overallError` of these evolutions, by members of this family. */
export function errorOf(observed: readonly Observed[], family: FamilyName): number {
  const cases = observed.map((each) => compareCase(each));
  const [{ start, members }] = observed;
  const hasQuarks = flavoursOf(gridFromNodes(start.grid).plasma) > 0;
  return overallError(cases, members.length, { hasQuarks, reducedTo: reducedMoments(family) });
}

/** The values after the first time, where the ensemble can differ from the solver. */
export function calibrationPoints(
  { name: state, expansion: expanding, moments }: ValidationCase,
  quantities: readonly string[],
): CalibrationPoint[] {
  return quantities.flatMap((quantity) => {
    if (!moments[quantity]) return [];
    const { mean, error, solver } = moments[quantity];
    const gluons = moments[gluonsMoment(quantity)].mean;
    const each = { quantity, state, expanding };
    return solver
      .map((truth, i) => ({
        ...each,
        truth,
        mean: mean[i],
        jackknife: error[i],
        gluons: gluons[i],
      }))
      .slice(1);
  });
}
