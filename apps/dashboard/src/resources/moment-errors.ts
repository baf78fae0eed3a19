import { splitKey } from '@ektlab/grids';
import { judgedMoments, type ValidationReport } from '@ektlab/workspace';
import type { MomentErrors } from '../protocol/resources.js';

/** What the Compare view needs of a report, which may itself run to megabytes. */
export function momentErrorsOf({ cases, nf }: ValidationReport): MomentErrors {
  return cases
    .filter(({ expansion }) => !expansion)
    .flatMap((each) => {
      const { times, moments } = each.beforeBreakdown ?? each;
      const judged = judgedMoments(Boolean(nf)).filter((key) => key in moments);
      const errors = times.map((_, i) =>
        Math.max(
          ...judged.map((key) => {
            const { mean, solver } = moments[key];
            return Math.abs(mean[i] - solver[i]) / moments[splitKey(key).name].solver[i];
          }),
        ),
      );
      return judged.length ? [{ state: each.name, times, errors }] : [];
    });
}
