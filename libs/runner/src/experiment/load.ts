import { basename, dirname, resolve } from 'node:path';
import { InputError } from '@ektlab/base';
import { parseOptions, suggestion, valueAt, type Problem } from '@ektlab/base/parse';
import { assertFamilyFits } from '@ektlab/datasets';
import { familyNamed } from '@ektlab/surrogates';
import { domainOf, gridOf } from '../schema/domain.js';
import { experimentSchema, type Experiment, type ExperimentFile } from '../schema/experiment.js';
import { planDataOf } from '../stages/generate/plan.js';
import { familyProblems } from './family-problems.js';
import { memberProblems } from './member-problems.js';
import { experimentName } from './name.js';
import { generatesSamples } from './own-pairs.js';
import { check } from './problems.js';
import { readSettings, type Settings } from './settings.js';
import { isFile, loadArguments, readSettingsFile } from './settings-file.js';
import { attempt, sharedProblems } from './shared-problems.js';
import { shippedExperiments } from './shipped.js';
import {
  assertEntryFits,
  assertNetworksFit,
  clearedEntryProblems,
  spaceProblems,
} from './space-problems.js';

function locate(source: string): string {
  const shipped = shippedExperiments();
  const path = isFile(source) ? source : shipped.get(source);
  if (!path) {
    const remedy = isFile(`${source}.yaml`)
      ? `Did you mean "${source}.yaml"?`
      : suggestion(source, [...shipped.keys()]);
    throw new InputError(`"${source}" is neither a file nor a shipped experiment. ${remedy}`);
  }
  return path;
}

/** Faults that show only between fields, found now rather than hours into a run. */
function crossProblems(experiment: Experiment): Problem[] {
  const { model, pairs, search, validation } = experiment;
  const gridProblems = attempt(['grid'], () => gridOf(experiment));
  if (gridProblems.length) return gridProblems;
  const inSpace = spaceProblems(search.space);
  const problems = [
    ...attempt(['data'], () => planDataOf(experiment)),
    ...(inSpace.length ? inSpace : familyProblems(experiment)),
    ...Object.keys(inSpace.length ? {} : search.space).flatMap((name) =>
      attempt(['search', 'space', name], () => assertEntryFits(search.space, model.family, name)),
    ),
    ...attempt(
      ['search', 'space', 'hidden'],
      () => inSpace.length || assertNetworksFit(search.space, model.family, gridOf(experiment)),
    ),
    ...sharedProblems(experiment),
    ...memberProblems(experiment),
    ...(experiment.refine?.families ?? []).flatMap((family, i) =>
      attempt(['refine', 'families', i], () => assertFamilyFits(family, gridOf(experiment))),
    ),
    ...(validation.families ?? []).flatMap((family, i) =>
      attempt(['validation', 'families', i], () => assertFamilyFits(family, gridOf(experiment))),
    ),
    ...pairs.flatMap((path, i) =>
      isFile(path)
        ? []
        : [
            {
              path: ['pairs', i],
              message: `There is no file ${path}. Give its path from the experiment's folder.`,
            },
          ],
    ),
  ];
  if (gridOf(experiment).symmetry === 'isotropic' && validation.expanding.length) {
    const message =
      'validation.expanding needs angles, and the grid is isotropic. Use a grid such as 32x25x25.';
    problems.push({ path: ['validation', 'expanding'], message });
  }
  if (validation.lateTime <= Math.max(...validation.times)) {
    const message = `validation.lateTime is ${validation.lateTime}. Make it later than validation.times.`;
    problems.push({ path: ['validation', 'lateTime'], message });
  }
  return problems;
}

/** Where an experiment's fields come from. */
export interface ExperimentSource {
  /** It names the experiment, unless the fields do. */
  readonly fileName: string;
  /** Where relative paths start. */
  readonly folder: string;
  readonly arguments: readonly string[];
  generates(file: ExperimentFile, settings: Settings): boolean;
}

function resolveFile(
  file: ExperimentFile,
  settings: Settings,
  source: ExperimentSource,
): Experiment {
  const family = familyNamed(file.model.family);
  const { inelastic = family.inelastic } = file.model;
  const isotropic = domainOf(file)
    .grid.shape.slice(1)
    .every((nodes) => nodes === 1);
  return {
    ...file,
    name: file.name ?? '',
    generates: source.generates(file, settings),
    pairs: file.pairs.map((pairs) => resolve(source.folder, pairs)),
    refine: file.refine && {
      ...file.refine,
      states: file.refine.states.map((state) => ({
        ...state,
        input: state.input && resolve(source.folder, state.input),
      })),
    },
    model: { ...file.model, inelastic },
    search: { ...file.search, space: { ...family.defaultSpace(isotropic), ...file.search.space } },
    arguments: source.arguments,
  };
}

/** Checks the fields, and fills in the defaults. */
export function experimentOf(settings: Settings, source: ExperimentSource): Experiment {
  const name = experimentName(valueAt(settings.data, ['name']), source.fileName);
  const result = check(experimentSchema, Object.assign({}, settings.data, { name }));
  if ('problems' in result) throw settings.refusal(result.problems);

  const experiment = resolveFile(result.value, settings, source);
  const problems = [...crossProblems(experiment), ...clearedEntryProblems(settings)];
  if (problems.length) throw settings.refusal(problems);
  return experiment;
}

/**
 * Reads a YAML file, or the shipped experiment of that name, with `key=value` overrides.
 * Any fault is an InputError that gives its line. `onWarning` hears of what may not be meant as it
 * is read; without it, the process emits a warning.
 */
export function loadExperiment(
  source: string,
  set: readonly string[] = [],
  onWarning?: (warning: string) => void,
): Experiment {
  parseOptions('loadExperiment', loadArguments, { source, set });
  const path = locate(source);
  const text = readSettingsFile(path, source);
  const settings = readSettings(experimentSchema, { text, source, set, onWarning });
  return experimentOf(settings, {
    fileName: path,
    folder: dirname(path),
    arguments: [basename(source), ...set.flatMap((text) => ['--set', text])],
    generates: generatesSamples,
  });
}
