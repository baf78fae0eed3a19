import { createRandom, deriveSeed } from '@ektlab/base';
import {
  drawState,
  familiesOf,
  familySchema,
  heldOutStates,
  type StateFamily,
} from '@ektlab/datasets';
import { familyNamed, type OwnData } from '@ektlab/surrogates';
import { ORIGIN } from '@ektlab/workspace';
import { domainOf, expansionGridOf, gridOf } from '../schema/domain.js';
import type { Experiment } from '../schema/experiment.js';
import type { InitialCondition } from './observation.js';

type ExpandingFamily = Extract<StateFamily, { kind: 'expanding-kurkela-zhu' }>;

const EXPANDING_STEPS = 16;

function isExpanding(family: StateFamily): family is ExpandingFamily {
  return family.kind === 'expanding-kurkela-zhu';
}

/** A family with data of its own draws its own starts, in a box and expanding, with their times. */
function ownStarts(
  ownData: OwnData,
  experiment: Experiment,
  purpose: string,
  length: number,
): InitialCondition[] {
  const domain = { ...domainOf(experiment), seed: deriveSeed(experiment.seed, purpose) };
  return Array.from({ length }, (_, index) => {
    const start = ownData.drawStart(experiment.data, domain, index);
    return {
      ...start,
      name: `${index + 1}: ${start.name}`,
      [ORIGIN]: { drawn: index, domain, snapshots: experiment.data.snapshots },
      unseenForm: false,
      grid: start.grid.nodes,
    };
  });
}

/** States that no training has seen. Each `purpose` has states of its own. */
export function heldOutStarts(
  experiment: Experiment,
  purpose: string,
  count: number,
): InitialCondition[] {
  const { ownData } = familyNamed(experiment.model.family);
  if (ownData) return ownStarts(ownData, experiment, purpose, count);
  const grid = gridOf(experiment);
  const families = experiment.generates ? familiesOf(experiment.data, grid) : [];
  const seed = deriveSeed(experiment.seed, purpose);
  const times = [0, ...experiment.validation.times];
  const { families: given } = experiment.validation;
  if (given) {
    return Array.from({ length: count }, (_, index) => {
      const family = { ...given[index % given.length], share: 1 };
      return {
        name: `${family.kind}-${index + 1}`,
        [ORIGIN]: { drawn: [seed, index], family, grid: grid.nodes, times },
        unseenForm: !families.some(({ kind }) => kind === family.kind),
        grid: grid.nodes,
        f: drawState(family, grid, createRandom(seed, 'held-out', index)),
        times,
        expansion: false,
      };
    });
  }
  // A share has no say in what is drawn.
  const forms = families.map((family) => ({ ...family, share: 1 }));
  return heldOutStates(grid, count, seed, families).map(
    ({ name, fromTrainingFamily, f }, index) => ({
      name,
      [ORIGIN]: { heldOut: [seed, index], forms, grid: grid.nodes, times },
      unseenForm: !fromTrainingFamily,
      grid: grid.nodes,
      f,
      times,
      expansion: false,
    }),
  );
}

export function expandingTimes(first: number, last: number): number[] {
  return Array.from(
    { length: EXPANDING_STEPS + 1 },
    (_, k) => first * (last / first) ** (k / EXPANDING_STEPS),
  );
}

export function expandingStart(
  experiment: Experiment,
  family: ExpandingFamily,
  name: string,
  stream: readonly (string | number)[],
): InitialCondition {
  const random = createRandom(...stream);
  const grid = expansionGridOf(experiment);
  const f = drawState(family, grid, random);
  const first = random.uniform(...family.startTime);
  return {
    name,
    [ORIGIN]: { stream, family, grid: grid.nodes },
    unseenForm: false,
    grid: grid.nodes,
    f,
    times: expandingTimes(first, first * family.expansion),
    expansion: true,
  };
}

/** Held-out Bjorken evolutions, one for each entry of `validation.expanding`. */
export function heldOutExpandingStarts(experiment: Experiment): InitialCondition[] {
  return experiment.validation.expanding
    .filter(isExpanding)
    .map((family, index) =>
      expandingStart(experiment, family, `bjorken-${index + 1}`, [
        experiment.seed,
        'validation',
        'expanding',
        index,
      ]),
    );
}

/**
 * Bjorken evolutions to fit bands on, where the validation has others to test them. Those are often
 * single cases, so these come from the data's expanding families, or else from the default one.
 */
export function expandingCalibrationStarts(experiment: Experiment): InitialCondition[] {
  const { validation, generates, data, seed } = experiment;
  if (validation.expanding.length === 0) return [];
  const own = generates ? familiesOf(data, gridOf(experiment)) : [];
  const offered = own.some(isExpanding)
    ? own
    : [familySchema.parse({ kind: 'expanding-kurkela-zhu' })];
  const families = offered.filter(isExpanding);
  const length = validation.expandingCalibrationStates ?? validation.calibrationStates;
  return Array.from({ length }, (_, index) =>
    expandingStart(
      experiment,
      // A share has no say in what is drawn.
      { ...families[index % families.length], share: 1 },
      `calibration-bjorken-${index + 1}`,
      [seed, 'calibration', 'expanding', index],
    ),
  );
}
