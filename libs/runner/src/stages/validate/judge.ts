import {
  fitCalibration,
  LEAST_COVERAGE,
  LEAST_STATES,
  reducedMoments,
  type Calibration,
  type CellRange,
} from '@ektlab/surrogates';
import {
  REPORT_VERSIONS,
  type StoredMember,
  type StoredShard,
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
import { boundsOf, type FigureName } from '../../schema/thresholds.js';
import { validateTransport } from './events.js';
import { calibrationStarts, judgingStarts } from './starts.js';
import { bandedMoments, verdictOf, type EnsembleTraits, type Scope } from './verdict.js';

/** About how many homogeneous evolutions by the solver take as long as one event. */
const STARTS_PER_EVENT = 8;

/** Gives a listener for each part of a validation in turn, from the number of its starts. */
function partsOf(
  progress: Progress,
  all: { starts: number; events: number; members: number },
): (starts: number) => (fraction: number) => void {
  const perStart = all.members + 1;
  const evolutions = all.starts * perStart;
  const total = evolutions + all.events * STARTS_PER_EVENT * perStart;
  let begun = 0;
  return (starts) => {
    const before = begun;
    begun += starts;
    return (fraction) => {
      const done = (before + fraction * starts) * perStart;
      const label = `${Math.floor(done + 1e-9)} of ${evolutions} evolutions`;
      progress(done, total, done > evolutions + 1e-9 ? `${all.events} events` : label);
    };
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

/** Whether enough held-out states or events have shown bands to be too narrow, whatever the threshold. */
function isRefuted({ checks }: Verdict, figure: FigureName, held: number): boolean {
  const coverage = checks.find(({ name }) => name === figure)?.value ?? 1;
  return held >= LEAST_STATES && coverage < LEAST_COVERAGE;
}

function withBars(bands?: Calibration, events?: Calibration['events']): Calibration | undefined {
  return events ? { ...(bands ?? fitCalibration([])), events } : bands;
}

/** Judges the ensemble on one set of held-out states, with error bands calibrated on another. */
export async function judge(
  run: RunContext,
  members: readonly StoredMember[],
  shards: readonly StoredShard[],
  progress: Progress,
): Promise<{ report: ValidationReport; calibration?: Calibration; cells?: CellRange }> {
  const { experiment } = run;
  const { transportEvents = 0, thresholds } = experiment.validation;
  const { nf } = experiment.physics;
  const scope = {
    hasQuarks: Boolean(nf),
    anisotropic: gridOf(experiment).symmetry !== 'isotropic',
    reducedTo: reducedMoments(members[0].elastic.settings.family),
  };
  const fitting = members.length === 1 ? [] : calibrationStarts(run);
  const judging = judgingStarts(experiment);
  const starts = judging.length + fitting.length;
  const nextPart = partsOf(progress, { starts, events: transportEvents, members: members.length });

  // Past this many breakdowns the verdict is lost, and more evolutions would only take time.
  const { atMost: allowedBreakdowns = Infinity } = boundsOf(
    'failedEvolutions',
    thresholds.failedEvolutions,
  );
  const observed = await observeStarts(run, judging, members, {
    inFull: true,
    allowedBreakdowns,
    onProgress: nextPart(judging.length),
    onBreakdown: (member, { name }, { failure }) =>
      run.notify(`Member ${member} broke down on ${name}. ${failure}`),
  });
  const broken = observed.flatMap((each) => each.members).filter((each) => 'failure' in each);
  const isLost = broken.length > allowedBreakdowns;

  const fitted = await observeStarts(run, isLost ? [] : fitting, members, {
    inFull: false,
    onProgress: nextPart(fitting.length),
  });
  const calibration = calibrate(fitted, scope);
  const duringEvents = nextPart(transportEvents * STARTS_PER_EVENT);
  const { events, figures, bars, cells } = transportEvents
    ? await validateTransport(run, members, shards, duringEvents)
    : {};
  duringEvents(1);

  const cases = observed.map((each) => compareCase(each, calibration));
  const traits: EnsembleTraits = {
    ...scope,
    targets: targetsOf(experiment),
    members: members.length,
    plasma: gridOf(experiment).plasma,
    events: transportEvents,
    negativeStates: sum(observed, negativeStatesOf),
  };
  const verdict = verdictOf(cases, traits, thresholds, figures);
  const version = REPORT_VERSIONS[nf ? 'withQuarks' : 'gluons'];
  return {
    report: { version, nf, members: members.length, ...verdict, cases, events },
    calibration: withBars(
      isRefuted(verdict, 'bandCoverage', cases.length) ? undefined : calibration,
      isRefuted(verdict, 'barCoverage', transportEvents) ? undefined : bars,
    ),
    cells,
  };
}
