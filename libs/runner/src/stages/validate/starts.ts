// The held-out states of a validation. An experiment may narrow their range, and so its ensemble's.
import { InputError } from '@ektlab/base';
import { familiesOf, familySchema } from '@ektlab/datasets';
import { gridFromNodes } from '@ektlab/grids';
import { isWithinLimits, LEAST_STATES } from '@ektlab/surrogates';
import type { InitialCondition } from '../../evolutions/observation.js';
import { drawnStart, heldOutStarts, withoutShare } from '../../evolutions/starts.js';
import type { RunContext } from '../../run/context.js';
import { gridOf } from '../../schema/domain.js';
import type { Experiment } from '../../schema/experiment.js';

/** The most states that are drawn for each one that is wanted. */
const MOST_DRAWS = 16;

/**
 * Held-out states inside `validation.range`. A range is usually chosen by looking at the states that
 * failed, so each range draws new ones.
 */
export function startsInRange(
  experiment: Experiment,
  purpose: string,
  count: number,
): InitialCondition[] {
  const { range } = experiment.validation;
  if (!range) return heldOutStarts(experiment, purpose, count);
  const stream = `${purpose} ${JSON.stringify({ ...range, distance: undefined })}`;
  for (let draws = 2; draws <= MOST_DRAWS; draws *= 2) {
    const drawn = heldOutStarts(experiment, stream, draws * count);
    const inside = drawn.filter(({ grid, f }) => isWithinLimits(range, gridFromNodes(grid), f));
    if (inside.length >= count) return inside.slice(0, count);
  }
  throw new InputError(
    `Under one in ${MOST_DRAWS} held-out states lies inside validation.range. Widen it, or give ` +
      'validation.families that lie inside.',
  );
}

/** The states that the verdict is about: those in a box, and one for each entry of `validation.expanding`. */
export function judgingStarts(experiment: Experiment): InitialCondition[] {
  const { states, expanding } = experiment.validation;
  return [
    ...startsInRange(experiment, 'validation', states),
    ...expanding.map((family, index) =>
      drawnStart(experiment, family, `bjorken-${index + 1}`, 'validation', 'expanding', index),
    ),
  ];
}

/**
 * Bjorken evolutions to fit bands on, where the validation has others to test them. Those are often
 * single cases, so these come from the data's expanding families, or else from the default one.
 */
function expandingCalibrationStarts(experiment: Experiment): InitialCondition[] {
  const { validation, generates, data } = experiment;
  if (validation.expanding.length === 0) return [];
  const kind = 'expanding-kurkela-zhu';
  const own = (generates ? familiesOf(data, gridOf(experiment)) : []).filter(
    (family) => family.kind === kind,
  );
  const families = (own.length > 0 ? own : [familySchema.parse({ kind })]).map(withoutShare);
  const length = validation.expandingCalibrationStates ?? validation.calibrationStates;
  return Array.from({ length }, (_, index) => {
    const [family, name] = [families[index % families.length], `calibration-bjorken-${index + 1}`];
    return drawnStart(experiment, family, name, 'calibration', 'expanding', index);
  });
}

/** Those in a box and those that expand have bands of their own. A kind with too few is left out. */
export function calibrationStarts(run: RunContext): InitialCondition[] {
  const { experiment } = run;
  const starts = [
    ...startsInRange(experiment, 'calibration', experiment.validation.calibrationStates),
    ...expandingCalibrationStarts(experiment),
  ];
  return [false, true].flatMap((expands) => {
    const own = starts.filter(({ expansion }) => expansion === expands);
    if (own.length === 0 || own.length >= LEAST_STATES) return own;
    run.notify(
      `There will be no bands ${expands ? 'under expansion' : 'in a box'}: they need ` +
        `${LEAST_STATES} such calibration states, not ${own.length}. Raise validation.calibrationStates` +
        `${expands && experiment.validation.expanding.length ? ' or expandingCalibrationStates' : ''}.`,
    );
    return [];
  });
}
