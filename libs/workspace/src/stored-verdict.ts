// A verdict that an earlier release stored has no outcome. It is shown as its ensemble's manifest is read.
import { isInputError, mapValues } from '@ektlab/base';
import { readManifest, type EnsembleManifest } from '@ektlab/surrogates';
import { bandOf, type Check, type ValidationReport, type Verdict } from './report.js';

type StoredVerdict = Omit<Verdict, 'outcome'> & Partial<Pick<Verdict, 'outcome'>>;

/** Nothing if the folder is gone or damaged, and then nothing backs the verdict. */
function claimsIn(folder: string): Pick<EnsembleManifest, 'calibration' | 'card'> {
  try {
    return readManifest(folder);
  } catch (error) {
    if (isInputError(error)) return {};
    throw error;
  }
}

/** The verdict on the ensemble in `folder`, as far as it still holds. */
export function currentVerdict(stored: StoredVerdict, folder: string): Verdict {
  if (stored.outcome)
    return { passed: stored.passed, outcome: stored.outcome, checks: stored.checks };
  const { card } = claimsIn(folder);
  const checks = stored.checks.map((check): Check => {
    const row = card?.validation.find(({ name }) => name === check.label);
    const { value = check.value, passed = null, note } = row ?? {};
    return { ...check, value, passed, ...(note && { note }) };
  });
  const outcome = card?.outcome ?? 'outdated';
  return { passed: outcome === 'passed', outcome, checks };
}

/** The report on the ensemble in `folder`, without the bands that it no longer gives. */
export function currentReport(stored: ValidationReport, folder: string): ValidationReport {
  if (stored.outcome) return stored;
  const { calibration } = claimsIn(folder);
  const cases = stored.cases.map((each) => ({
    ...each,
    moments: mapValues(each.moments, ({ band, ...series }, quantity) =>
      bandOf(calibration, each.moments, quantity, each.expansion) ? { ...series, band } : series,
    ),
  }));
  return { ...stored, ...currentVerdict(stored, folder), cases };
}
