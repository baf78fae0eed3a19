import { createRandom } from '@ektlab/base';
import { familiesOf, type StateFamily } from '@ektlab/datasets';
import { familyNamed } from '@ektlab/surrogates';
import { ORIGIN } from '@ektlab/workspace';
import { range, sum } from 'd3-array';
import type { InitialCondition } from '../../evolutions/observation.js';
import { drawnStart, heldOutStarts } from '../../evolutions/starts.js';
import { gridOf } from '../../schema/domain.js';
import type { Experiment, ExperimentFile } from '../../schema/experiment.js';
import type { RefineConfig } from '../../schema/refine.js';

export function sourceFamilies(
  experiment: ExperimentFile,
  refine: RefineConfig,
): readonly StateFamily[] {
  if (refine.families) return refine.families;
  const hasOther = refine.states.length > 0 || familyNamed(experiment.model.family).ownData;
  return hasOther ? [] : familiesOf(experiment.data, gridOf(experiment));
}

/** The start, then logarithmic steps whose offset differs from one evolution to the next. */
function withSnapshots(
  start: InitialCondition,
  { firstTime, endTime }: Experiment['data'],
  count: number,
  stream: readonly (string | number)[],
): InitialCondition {
  const { times, expansion } = start;
  const [first, last] = expansion ? [times[0], times[times.length - 1]] : [firstTime, endTime];
  const offset = createRandom(...stream).uniform();
  const later = range(count - 1).map((k) => first * (last / first) ** ((k + offset) / (count - 1)));
  const origin = { start: start[ORIGIN], stream, snapshots: [count, firstTime, endTime] };
  return { ...start, [ORIGIN]: origin, times: [times[0], ...later] };
}

/** `count` draws, which take the families in proportion to their shares. None if there are no families. */
function drawnStarts(
  experiment: Experiment,
  refine: RefineConfig,
  count: number,
  key: string,
): InitialCondition[] {
  const families = sourceFamilies(experiment, refine);
  const total = sum(families, ({ share }) => share);
  return Array.from({ length: families.length ? count : 0 }, (_, index) => {
    let position = ((index + 0.5) / count) * total;
    const family = families.find(({ share }) => (position -= share) < 0) ?? families[0];
    return drawnStart(experiment, family, `${key}-${index}`, 'refine', key, index);
  });
}

/** The evolutions that offer a round's candidates. */
export function exploringStarts(
  experiment: Experiment,
  refine: RefineConfig,
  number: number,
  own: readonly InitialCondition[],
): InitialCondition[] {
  const key = `round-${number}`;
  const starts = [...own, ...drawnStarts(experiment, refine, refine.evolutions, key)];
  // With neither families nor states, they are those that the surrogate's family draws for itself.
  if (starts.length === 0) return heldOutStarts(experiment, key, refine.evolutions);
  const stream = [experiment.seed, 'refine', 'times', number];
  return starts.map((start, index) =>
    withSnapshots(start, experiment.data, refine.snapshots, [...stream, index]),
  );
}

/** The evolutions that measure the error: fresh draws of the same families, and the user's own. */
export function measuringStarts(
  experiment: Experiment,
  refine: RefineConfig,
  own: readonly InitialCondition[],
): InitialCondition[] {
  const drawn = drawnStarts(experiment, refine, refine.heldOut, 'held-out');
  return [...(drawn.length ? drawn : heldOutStarts(experiment, 'refine', refine.heldOut)), ...own];
}
