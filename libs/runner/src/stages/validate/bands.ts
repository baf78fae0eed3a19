// The states that the bands are fitted on, and the fit.
import { fitCalibration, LEAST_COVERAGE, leastStates, type Calibration } from '@ektlab/surrogates';
import type { ValidationCase, Verdict } from '@ektlab/workspace';
import { calibrationPoints, compareCase, type Observed } from '../../evolutions/compare.js';
import type { InitialCondition } from '../../evolutions/observation.js';
import { expandingCalibrationStarts } from '../../evolutions/starts.js';
import type { RunContext } from '../../run/context.js';
import { startsInRange } from './range.js';
import { bandedMoments, type Scope } from './verdict.js';

/** Those in a box and those that expand have bands of their own. A kind with too few is left out. */
export function calibrationStarts(run: RunContext): InitialCondition[] {
  const { experiment } = run;
  const starts = [
    ...startsInRange(experiment, 'calibration', experiment.validation.calibrationStates),
    ...expandingCalibrationStarts(experiment),
  ];
  return [false, true].flatMap((expands) => {
    const own = starts.filter(({ expansion }) => expansion === expands);
    if (own.length === 0 || own.length >= leastStates()) return own;
    const message =
      `There will be no bands ${expands ? 'under expansion' : 'in a box'}: they need ` +
      `${leastStates()} such calibration states, not ${own.length}. Raise validation.calibrationStates` +
      `${expands && experiment.validation.expanding.length ? ' or expandingCalibrationStates' : ''}.`;
    run.emit({ kind: 'notice', message });
    return [];
  });
}

/** Nothing if no quantity gets a band. */
export function calibrate(observed: readonly Observed[], scope: Scope): Calibration | undefined {
  const calibration = fitCalibration(
    observed.flatMap((each) =>
      calibrationPoints(compareCase(each), bandedMoments(scope, each.start.expansion)),
    ),
  );
  const { quantities, expanding } = calibration;
  return expanding || Object.keys(quantities).length > 0 ? calibration : undefined;
}

/** Whether enough held-out states have shown the bands to be too narrow, whatever the threshold. */
export function areRefuted({ checks }: Verdict, cases: readonly ValidationCase[]): boolean {
  const coverage = checks.find(({ name }) => name === 'bandCoverage')?.value ?? 1;
  return cases.length >= leastStates() && coverage < LEAST_COVERAGE;
}
