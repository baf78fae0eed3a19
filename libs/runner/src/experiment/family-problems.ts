import type { Problem } from '@ektlab/base/parse';
import { familyNamed, inCellsOf } from '@ektlab/surrogates';
import type { Experiment } from '../schema/experiment.js';
import { extremes } from './space-problems.js';

/** What an experiment asks of a family that it cannot do. Its search space must be sound. */
export function familyProblems({ model, search, validation }: Experiment): Problem[] {
  const problems: Problem[] = [];
  const searched = 'family' in search.space ? extremes(search.space, 'family').map(String) : [];
  const own = [model.family, ...searched].find((name) => familyNamed(name).ownData);
  if (own && searched.length > 0) {
    problems.push({
      path: ['search', 'space', 'family'],
      message: `The ${own} family has data of its own, so it cannot be searched beside others. Leave out search.space.family, and set model.family.`,
    });
  }
  if (own && model.inelastic === 'learned') {
    problems.push({
      path: ['model', 'inelastic'],
      message: `One network of the ${own} family stands for both kernels. Leave out model.inelastic.`,
    });
  }
  if (validation.transportEvents && !inCellsOf(model.family)) {
    problems.push({
      path: ['validation', 'transportEvents'],
      message: `The ${model.family} family does not run in transport. Leave out validation.transportEvents.`,
    });
  }
  return problems;
}
