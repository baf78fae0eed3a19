import { jackknife } from '@ektlab/evolution';
import { calibratedBand, type Calibration, type CalibrationPoint } from '@ektlab/surrogates';
import type { Breakdown, Comparison, Profile, ValidationCase } from '@ektlab/workspace';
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

function compareMoments(
  solver: Observation,
  members: readonly Observation[],
  expanding: boolean,
  calibration?: Calibration,
): Record<string, Comparison> {
  const entries = Object.keys(members[0].moments[0]).map((quantity) => {
    const series = ({ moments }: Observation): number[] =>
      moments.map((values) => values[quantity]);
    const comparison = compareSeries(series(solver), members.map(series));
    const band = comparison.mean.flatMap(
      (mean, i) =>
        calibratedBand(calibration, {
          quantity,
          mean,
          jackknife: comparison.error[i],
          expanding,
        }) ?? [],
    );
    return [
      quantity,
      band.length === comparison.mean.length ? { ...comparison, band } : comparison,
    ];
  });
  return Object.fromEntries(entries);
}

function compareCurves(solver: Observation, members: readonly Observation[]): Profile[] {
  return (members[0].curves[0] ?? []).map(({ quantity, axis, x }, curve) => ({
    quantity,
    axis,
    x,
    frames: solver.curves.map((curves, time) => {
      const comparison = compareSeries(
        curves[curve].y,
        members.flatMap((member) => member.curves.slice(time, time + 1).map((own) => own[curve].y)),
      );
      return quantity === 'f' ? comparison : { ...comparison, members: undefined };
    }),
  }));
}

/** The states with a negative f that the members reached, also on their way to a breakdown. */
export function negativeStatesOf({ members }: Observed): number {
  const seen = members.map((outcome) => ('failure' in outcome ? outcome.partial : outcome));
  return seen.reduce((sum, each) => sum + (each && 'moments' in each ? each.negativeStates : 0), 0);
}

function survivors({ members }: Observed): Observation[] {
  return members.flatMap((outcome) => ('moments' in outcome ? [outcome] : []));
}

function breakdownOf({ failure, t, partial }: BrokenEvolution, member: number): Breakdown {
  const frames = partial?.moments ?? [];
  const series = Object.keys(frames[0] ?? {}).map((name) => [name, frames.map((now) => now[name])]);
  const moments = partial && Object.fromEntries(series);
  return { member, message: failure, t, moments, late: partial?.late };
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
  const members = survivors(observed);
  const late = members.flatMap((member) => member.late ?? []);
  const givenUp = [...observed.members.keys()].filter((i) => 'givenUp' in observed.members[i]);
  return {
    name: start.name,
    unseenForm: start.unseenForm,
    expansion: start.expansion,
    times: start.times,
    moments: members.length ? compareMoments(solver, members, start.expansion, calibration) : {},
    profiles: members.length ? compareCurves(solver, members) : [],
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
      member: members.reduce((sum, { seconds }) => sum + seconds / members.length, 0),
    },
  };
}

/** The values after the first time, where the ensemble can differ from the solver. */
export function calibrationPoints(
  { name: state, expansion: expanding, moments }: ValidationCase,
  quantities: readonly string[],
): CalibrationPoint[] {
  return quantities.flatMap((quantity) => {
    if (!moments[quantity]) return [];
    const { mean, error, solver } = moments[quantity];
    return solver
      .map((truth, i) => ({
        quantity,
        state,
        expanding,
        truth,
        mean: mean[i],
        jackknife: error[i],
      }))
      .slice(1);
  });
}
