import type { Problem } from '@ektlab/base/parse';
import type { Experiment } from '../schema/experiment.js';
import { needsEvolutions, objectivesOf } from '../stages/search/objectives.js';

/** What an ensemble's fields ask of the search and of `refine`, and would not get. */
export function memberProblems(experiment: Experiment): Problem[] {
  const { ensemble, refine } = experiment;
  const objectives = objectivesOf(experiment);
  const isMeasured = {
    inferenceSeconds: objectives.includes('inferenceSeconds'),
    evolutionSeconds: needsEvolutions(objectives),
  };
  const problems: Problem[] = (['inferenceSeconds', 'evolutionSeconds'] as const)
    .filter((figure) => ensemble.atMost?.[figure] && !isMeasured[figure])
    .map((figure) => ({
      path: ['ensemble', 'atMost', figure],
      message: `ensemble.atMost.${figure} limits a time that the search does not measure. Set search.secondObjective to ${figure}.`,
    }));
  if (ensemble.members === 1 && refine?.strategy === 'disagreement') {
    problems.push({
      path: ['ensemble', 'members'],
      message:
        'ensemble.members is 1, and refine picks the states on which members disagree. Give 2 or more, or set refine.strategy to random.',
    });
  }
  return problems;
}
