import { fitCalibration, LEAST_COVERAGE, LEAST_STATES, type Calibration } from '@ektlab/surrogates';
import type { ValidationCase, Verdict } from '@ektlab/workspace';
import { calibrationPoints, compareCase, type Observed } from '../../evolutions/compare.js';
import { bandedMoments, type Scope } from './verdict.js';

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
  return cases.length >= LEAST_STATES && coverage < LEAST_COVERAGE;
}
