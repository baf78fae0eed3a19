import { createRandom, type Random } from '@ektlab/base';
import { drawState, familiesOf, type StateFamily } from '@ektlab/datasets';
import { familyNamed, type FamilyName } from '@ektlab/surrogates';
import { ORIGIN } from '@ektlab/workspace';
import type { InitialCondition } from '../../evolutions/observation.js';
import { expandingStart, expandingTimes, heldOutStarts } from '../../evolutions/starts.js';
import { gridOf } from '../../schema/domain.js';
import type { Experiment } from '../../schema/experiment.js';
import type { RefineConfig } from '../../schema/refine.js';
import type { OwnState } from './own-states.js';

export function sourceFamilies(
  experiment: Pick<Experiment, 'data' | 'grid' | 'physics' | 'seed'> & {
    readonly model: { readonly family: FamilyName };
  },
  refine: RefineConfig,
): readonly StateFamily[] {
  if (refine.families) return refine.families;
  const hasOther = refine.states.length > 0 || familyNamed(experiment.model.family).ownData;
  return hasOther ? [] : familiesOf(experiment.data, gridOf(experiment));
}

/** The start, then logarithmic steps whose offset differs from one evolution to the next. */
function snapshotTimes(
  experiment: Experiment,
  count: number,
  random: Random,
  span?: readonly [number, number],
): number[] {
  const [first, last] = span ?? [experiment.data.firstTime, experiment.data.endTime];
  const offset = random.uniform();
  const later = Array.from(
    { length: count - 1 },
    (_, k) => first * (last / first) ** ((k + offset) / (count - 1)),
  );
  return [span ? first : 0, ...later];
}

function drawnStart(
  experiment: Experiment,
  family: StateFamily,
  name: string,
  stream: readonly (string | number)[],
): InitialCondition {
  if (family.kind === 'expanding-kurkela-zhu')
    return expandingStart(experiment, family, name, stream);
  const grid = gridOf(experiment);
  const times = [0, ...experiment.validation.times];
  return {
    name,
    [ORIGIN]: { stream, family, grid: grid.nodes, times },
    unseenForm: false,
    grid: grid.nodes,
    f: drawState(family, grid, createRandom(...stream)),
    times,
    expansion: false,
  };
}

function ownStart(
  experiment: Experiment,
  { name, origin, grid, f, span }: OwnState,
): InitialCondition {
  const times = span ? expandingTimes(...span) : [0, ...experiment.validation.times];
  return {
    name,
    [ORIGIN]: { own: origin, times: span ? undefined : times },
    unseenForm: true,
    grid: grid.nodes,
    f,
    times,
    expansion: Boolean(span),
  };
}

/** `count` draws, which take the families in proportion to their shares. */
function drawnStarts(
  experiment: Experiment,
  families: readonly StateFamily[],
  count: number,
  key: string,
): InitialCondition[] {
  const total = families.reduce((sum, { share }) => sum + share, 0);
  return Array.from({ length: families.length ? count : 0 }, (_, index) => {
    let position = ((index + 0.5) / count) * total;
    const family = families.find(({ share }) => (position -= share) < 0) ?? families[0];
    return drawnStart(experiment, family, `${key}-${index}`, [
      experiment.seed,
      'refine',
      key,
      index,
    ]);
  });
}

/** The evolutions that offer a round's candidates. */
export function exploringStarts(
  experiment: Experiment,
  refine: RefineConfig,
  own: readonly OwnState[],
  round: number,
): InitialCondition[] {
  const starts = [
    ...own.map((state) => ownStart(experiment, state)),
    ...drawnStarts(
      experiment,
      sourceFamilies(experiment, refine),
      refine.evolutions,
      `round-${round}`,
    ),
  ];
  // With neither families nor states, they are those that the surrogate's family draws for itself.
  if (starts.length === 0) return heldOutStarts(experiment, `round-${round}`, refine.evolutions);
  return starts.map((start, index) => {
    const stream = [experiment.seed, 'refine', 'times', round, index];
    const span = start.expansion
      ? ([start.times[0], start.times[start.times.length - 1]] as const)
      : undefined;
    const { firstTime, endTime } = experiment.data;
    return {
      ...start,
      [ORIGIN]: { start: start[ORIGIN], stream, snapshots: [refine.snapshots, firstTime, endTime] },
      times: snapshotTimes(experiment, refine.snapshots, createRandom(...stream), span),
    };
  });
}

/** The evolutions that measure the error: fresh draws of the same families, and the user's own. */
export function measuringStarts(
  experiment: Experiment,
  refine: RefineConfig,
  own: readonly OwnState[],
): InitialCondition[] {
  const families = sourceFamilies(experiment, refine);
  const heldOut = families.length
    ? drawnStarts(experiment, families, refine.heldOut, 'held-out')
    : heldOutStarts(experiment, 'refine', refine.heldOut);
  return [...heldOut, ...own.map((state) => ownStart(experiment, state))];
}
