// Faults that show only between fields, found now rather than hours into a run.
import type { Problem } from '@ektlab/base/parse';
import { assertFamilyFits } from '@ektlab/datasets';
import { flavoursOf, type Grid } from '@ektlab/grids';
import { assertFamilyTakes, familyNamed, inCellsOf, QUARK_DESCRIPTORS } from '@ektlab/surrogates';
import { withoutSecrets } from '@ektlab/tracking';
import { paramsOf } from '@ektlab/tuning';
import { gridOf } from '../schema/domain.js';
import type { Experiment } from '../schema/experiment.js';
import type { SearchSettings } from '../schema/search.js';
import { planDataOf } from '../stages/generate/plan.js';
import { needsEvolutions, objectivesOf } from '../stages/search/objectives.js';
import { attempt, problem } from './problems.js';
import { isFile } from './settings-file.js';
import { familiesIn, spaceProblems, unusableEntries } from './space-checks.js';

type SharedSections = Pick<Experiment, 'tracking'> & { readonly search: SearchSettings };

/** Faults of the sections that an experiment and a tuned program both have. */
export function* sharedProblems({ search, tracking }: SharedSections): Iterable<Problem> {
  for (const [index, first] of search.first.entries()) {
    yield* attempt(['search', 'first', index], () => paramsOf(search.space, first));
  }
  if (tracking.mlflow && withoutSecrets(tracking.mlflow) !== tracking.mlflow) {
    yield problem(
      'tracking.mlflow',
      'tracking.mlflow holds a user, password or query, which would be stored. Put that address in MLFLOW_TRACKING_URI instead.',
    );
  }
}

/** What an experiment asks of a family that it cannot do. Its search space must be sound. */
function* familyProblems(experiment: Experiment): Iterable<Problem> {
  const { model, search, ensemble, refine, validation } = experiment;
  const own = [model.family, ...familiesIn(search.space, model.family)].find(
    (name) => familyNamed(name).ownData,
  );
  if (own && 'family' in search.space) {
    yield problem(
      'search.space.family',
      `The ${own} family has data of its own, so it cannot be searched beside others. Leave out search.space.family, and set model.family.`,
    );
  }
  if (own && model.inelastic === 'learned') {
    yield problem(
      'model.inelastic',
      `One network of the ${own} family stands for both kernels. Leave out model.inelastic.`,
    );
  }
  const ofTransport = {
    'validation.transportEvents': validation.transportEvents,
    'refine.transportEvents': refine?.transportEvents,
    'search.secondObjective': search.secondObjective === 'cellSeconds',
    'ensemble.atMost.cellSeconds': ensemble.atMost?.cellSeconds,
  };
  for (const [field, isGiven] of Object.entries(ofTransport)) {
    if (!isGiven || inCellsOf(model.family)) continue;
    yield problem(
      field,
      `The ${model.family} family does not run in transport. Leave out ${field}.`,
    );
  }
}

/** What an ensemble's fields ask of the search and of `refine`, and would not get. */
function* memberProblems(experiment: Experiment): Iterable<Problem> {
  const { ensemble, refine } = experiment;
  const objectives = objectivesOf(experiment);
  const isMeasured = {
    inferenceSeconds: objectives.includes('inferenceSeconds'),
    evolutionSeconds: needsEvolutions(objectives),
    cellSeconds: needsEvolutions(objectives),
  };
  for (const figure of ['inferenceSeconds', 'evolutionSeconds', 'cellSeconds'] as const) {
    if (!ensemble.atMost?.[figure] || isMeasured[figure]) continue;
    yield problem(
      `ensemble.atMost.${figure}`,
      `ensemble.atMost.${figure} limits a time that the search does not measure. Set search.secondObjective to ${figure}.`,
    );
  }
  if (ensemble.members === 1 && refine?.strategy === 'disagreement') {
    yield problem(
      'ensemble.members',
      'ensemble.members is 1, and refine picks the states on which members disagree. Give 2 or more, or set refine.strategy to random.',
    );
  }
}

/** Whether the states that it names exist, fit its grid and can be followed as asked. */
function* stateProblems(experiment: Experiment, grid: Grid): Iterable<Problem> {
  for (const section of ['refine', 'validation'] as const) {
    for (const [index, family] of experiment[section]?.families?.entries() ?? []) {
      yield* attempt([section, 'families', index], () => assertFamilyFits(family, grid));
    }
  }
  for (const [index, path] of experiment.pairs.entries()) {
    if (isFile(path)) continue;
    yield problem(
      `pairs.${index}`,
      `There is no file ${path}. Give its path from the experiment's folder.`,
    );
  }
  const { expanding, lateTime, times, range = {} } = experiment.validation;
  if (grid.symmetry === 'isotropic' && expanding.length) {
    yield problem(
      'validation.expanding',
      'validation.expanding needs angles, and the grid is isotropic. Use a grid such as 32x25x25.',
    );
  } else {
    for (const [index, family] of expanding.entries()) {
      yield* attempt(['validation', 'expanding', index], () => assertFamilyFits(family, grid));
    }
  }
  for (const name of Object.keys(range)) {
    if (!(name in QUARK_DESCRIPTORS) || flavoursOf(grid.plasma) > 0) continue;
    yield problem(
      `validation.range.${name}`,
      `validation.range.${name} limits the quarks, but the plasma has none. Set physics.nf, or leave it out.`,
    );
  }
  if (lateTime <= Math.max(...times)) {
    yield problem(
      'validation.lateTime',
      `validation.lateTime is ${lateTime}. Make it later than validation.times.`,
    );
  }
}

export function crossProblems(experiment: Experiment): Problem[] {
  const inGrid = attempt(['grid'], () => gridOf(experiment));
  if (inGrid.length) return inGrid;
  const grid = gridOf(experiment);
  const { search, model } = experiment;
  const inSpace = spaceProblems(search.space);
  const families = inSpace.length ? [] : familiesIn(search.space, model.family);
  const inPlasma = [...new Set([model.family, ...families])].flatMap((name) =>
    attempt(['physics', 'nf'], () => assertFamilyTakes(name, grid.plasma)),
  );
  if (inPlasma.length) return inPlasma;
  const { lambda } = experiment.physics;
  if (Array.isArray(lambda) && !inCellsOf(model.family)) {
    return [
      problem(
        'physics.lambda',
        `physics.lambda is the range [${lambda.join(', ')}], but the ${model.family} family learns one λ. Give one number, or set model.family to closure.`,
      ),
    ];
  }
  return [
    ...attempt(['data'], () => planDataOf(experiment)),
    ...(inSpace.length
      ? inSpace
      : [...familyProblems(experiment), ...unusableEntries(search.space, model.family, grid)]),
    ...sharedProblems(experiment),
    ...memberProblems(experiment),
    ...stateProblems(experiment, grid),
  ];
}
