import {
  fitCalibration,
  LEAST_COVERAGE,
  LEAST_STATES,
  reducedMoments,
  type Calibration,
} from '@ektlab/surrogates';
import {
  REPORT_VERSION,
  type StoredMember,
  type ValidationCase,
  type ValidationReport,
  type Verdict,
} from '@ektlab/workspace';
import { sum } from 'd3-array';
import {
  calibrationPoints,
  compareCase,
  negativeStatesOf,
  type Observed,
} from '../../evolutions/compare.js';
import { observeStarts } from '../../evolutions/observe-starts.js';
import type { RunContext } from '../../run/context.js';
import type { Progress } from '../../run/stage.js';
import { gridOf, targetsOf } from '../../schema/domain.js';
import { boundsOf } from '../../schema/thresholds.js';
import { validateTransport } from './events.js';
import { calibrationStarts, judgingStarts } from './starts.js';
import { bandedMoments, verdictOf, type EnsembleTraits, type Scope } from './verdict.js';

/** About how many homogeneous evolutions by the solver take as long as one event. */
const STARTS_PER_EVENT = 15;

type OnProgress = (fraction: number) => void;

/** One listener for each part of a validation, in the order in which they run. */
function partProgress(
  progress: Progress,
  parts: { judging: number; fitting: number; events: number; members: number },
): Record<'judging' | 'fitting' | 'events', OnProgress> {
  const [judging, fitting, events] = [
    parts.judging,
    parts.fitting,
    parts.events * STARTS_PER_EVENT,
  ].map((starts) => starts * (parts.members + 1));
  const evolutions = judging + fitting;
  function report(done: number): void {
    const label = `${Math.floor(done + 1e-9)} of ${evolutions} evolutions`;
    progress(
      done,
      evolutions + events,
      done > evolutions + 1e-9 ? `${parts.events} events` : label,
    );
  }
  return {
    judging: (fraction) => report(fraction * judging),
    fitting: (fraction) => report(judging + fraction * fitting),
    events: (fraction) => report(evolutions + fraction * events),
  };
}

/** Nothing if no quantity gets a band. */
function calibrate(observed: readonly Observed[], scope: Scope): Calibration | undefined {
  const calibration = fitCalibration(
    observed.flatMap((each) =>
      calibrationPoints(compareCase(each), bandedMoments(scope, each.start.expansion)),
    ),
  );
  const { quantities, expanding } = calibration;
  return expanding || Object.keys(quantities).length > 0 ? calibration : undefined;
}

/** Whether enough held-out states have shown the bands to be too narrow, whatever the threshold. */
function areRefuted({ checks }: Verdict, cases: readonly ValidationCase[]): boolean {
  const coverage = checks.find(({ name }) => name === 'bandCoverage')?.value ?? 1;
  return cases.length >= LEAST_STATES && coverage < LEAST_COVERAGE;
}

/** Judges the ensemble on one set of held-out states, with error bands calibrated on another. */
export async function judge(
  run: RunContext,
  members: readonly StoredMember[],
  progress: Progress,
): Promise<{ report: ValidationReport; calibration?: Calibration }> {
  const { experiment } = run;
  const { transportEvents = 0, thresholds } = experiment.validation;
  const scope = {
    anisotropic: gridOf(experiment).symmetry !== 'isotropic',
    reducedTo: reducedMoments(members[0].elastic.settings.family),
  };
  const fitting = members.length === 1 ? [] : calibrationStarts(run);
  const judging = judgingStarts(experiment);
  const during = partProgress(progress, {
    judging: judging.length,
    fitting: fitting.length,
    events: transportEvents,
    members: members.length,
  });

  // Past this many breakdowns the verdict is lost, and more evolutions would only take time.
  const { atMost: allowedBreakdowns = Infinity } = boundsOf(
    'failedEvolutions',
    thresholds.failedEvolutions,
  );
  const observed = await observeStarts(run, judging, members, {
    inFull: true,
    allowedBreakdowns,
    onProgress: during.judging,
    onBreakdown: (member, { name }, { failure }) =>
      run.notify(`Member ${member} broke down on ${name}. ${failure}`),
  });
  const broken = observed.flatMap((each) => each.members).filter((each) => 'failure' in each);
  const isLost = broken.length > allowedBreakdowns;

  const fitted = await observeStarts(run, isLost ? [] : fitting, members, {
    inFull: false,
    onProgress: during.fitting,
  });
  const calibration = calibrate(fitted, scope);
  const inTransport = transportEvents
    ? await validateTransport(run, members[0], during.events)
    : undefined;
  during.events(1);

  const cases = observed.map((each) => compareCase(each, calibration));
  const traits: EnsembleTraits = {
    ...scope,
    targets: targetsOf(experiment),
    members: members.length,
    negativeStates: sum(observed, negativeStatesOf),
  };
  const verdict = verdictOf(cases, traits, thresholds, inTransport?.figures);
  const { events } = inTransport ?? {};
  return {
    report: { version: REPORT_VERSION, members: members.length, ...verdict, cases, events },
    calibration: areRefuted(verdict, cases) ? undefined : calibration,
  };
}
