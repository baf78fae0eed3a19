// An experiment may narrow the range in which its ensemble is validated, and then used.
import { InputError } from '@ektlab/base';
import { gridFromNodes } from '@ektlab/grids';
import { isWithinLimits } from '@ektlab/surrogates';
import type { InitialCondition } from '../../evolutions/observation.js';
import { heldOutExpandingStarts, heldOutStarts } from '../../evolutions/starts.js';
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
  return [
    ...startsInRange(experiment, 'validation', experiment.validation.states),
    ...heldOutExpandingStarts(experiment),
  ];
}
