import { createRandom, deriveSeed } from '@ektlab/base';
import { drawState, familiesOf, heldOutStates, type StateFamily } from '@ektlab/datasets';
import type { Grid } from '@ektlab/grids';
import { familyNamed, type OwnData } from '@ektlab/surrogates';
import { ORIGIN } from '@ektlab/workspace';
import { range } from 'd3-array';
import { expansionGridOf, gridOf } from '../schema/domain.js';
import type { Experiment } from '../schema/experiment.js';
import { heldOutDomain } from './couplings.js';
import type { InitialCondition } from './observation.js';

const EXPANDING_STEPS = 16;

/** A state without expansion, which is looked at at `validation.times`. `origin` is what gave its f. */
function inBox(
  { validation }: Experiment,
  { nodes: grid }: Grid,
  state: Pick<InitialCondition, 'name' | 'f' | 'unseenForm'>,
  origin: object,
): InitialCondition {
  const times = [0, ...validation.times];
  return { ...state, [ORIGIN]: { ...origin, grid, times }, grid, times, expansion: false };
}

/** A share has no say in what is drawn, and so must have none in a fingerprint. */
export function withoutShare(family: StateFamily): StateFamily {
  return { ...family, share: 1 };
}

/** A family with data of its own draws its own starts, in a box and expanding, with their times. */
function ownStarts(
  ownData: OwnData,
  experiment: Experiment,
  purpose: string,
  length: number,
): InitialCondition[] {
  return Array.from({ length }, (_, index) => {
    const domain = heldOutDomain(experiment, purpose, index);
    const { lambda } = domain.physics;
    const start = ownData.drawStart(experiment.data, domain, index);
    return {
      ...start,
      name: `${index + 1}: ${start.name}`,
      ...(domain.couplings && { name: `${index + 1}: ${start.name}, λ = ${lambda}`, lambda }),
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
  const given = experiment.validation.families?.map(withoutShare);
  if (given) {
    return Array.from({ length: count }, (_, index) => {
      const family = given[index % given.length];
      const state = {
        name: `${family.kind}-${index + 1}`,
        unseenForm: !families.some(({ kind }) => kind === family.kind),
        f: drawState(family, grid, createRandom(seed, 'held-out', index)),
      };
      return inBox(experiment, grid, state, { drawn: [seed, index], family });
    });
  }
  const forms = families.map(withoutShare);
  return heldOutStates(grid, count, seed, families).map(
    ({ name, fromTrainingFamily, f }, index) => {
      const state = { name, unseenForm: !fromTrainingFamily, f };
      return inBox(experiment, grid, state, { heldOut: [seed, index], forms });
    },
  );
}

export function expandingTimes(first: number, last: number): number[] {
  return range(EXPANDING_STEPS + 1).map((k) => first * (last / first) ** (k / EXPANDING_STEPS));
}

/** One state of a family, in a box or expanding as that family is. `keys` name its random stream. */
export function drawnStart(
  experiment: Experiment,
  family: StateFamily,
  name: string,
  ...keys: readonly (string | number)[]
): InitialCondition {
  const stream = [experiment.seed, ...keys];
  const random = createRandom(...stream);
  const expansion = family.kind === 'expanding-kurkela-zhu';
  const grid = expansion ? expansionGridOf(experiment) : gridOf(experiment);
  const state = { name, unseenForm: false, f: drawState(family, grid, random) };
  if (!expansion) return inBox(experiment, grid, state, { stream, family });
  const first = random.uniform(...family.startTime);
  const times = expandingTimes(first, first * family.expansion);
  const origin = { stream, family, grid: grid.nodes };
  return { ...state, [ORIGIN]: origin, grid: grid.nodes, times, expansion };
}
