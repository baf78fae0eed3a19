import { basename, dirname, resolve } from 'node:path';
import { InputError } from '@ektlab/base';
import { parseOptions } from '@ektlab/base/parse';
import { familyNamed } from '@ektlab/surrogates';
import { domainOf } from '../schema/domain.js';
import { experimentSchema, type Experiment, type ExperimentFile } from '../schema/experiment.js';
import { crossProblems } from './cross-checks.js';
import { generatesSamples } from './own-pairs.js';
import { parseSettings, readSettings, type Settings } from './settings.js';
import { isFile, loadArguments, readSettingsFile } from './settings-file.js';
import { listOfChoices, shippedExperiments } from './shipped.js';
import { clearedEntryProblems } from './space-checks.js';

function locate(source: string): string {
  const shipped = shippedExperiments();
  const path = isFile(source) ? source : shipped.get(source);
  if (path) return path;
  const remedy = isFile(`${source}.yaml`)
    ? `Did you mean "${source}.yaml"?`
    : listOfChoices(shipped.keys());
  throw new InputError(`"${source}" is neither a file nor a shipped experiment. ${remedy}`);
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

/** Checks the fields, and fills in the defaults. */
export function experimentOf(settings: Settings, source: ExperimentSource): Experiment {
  const file = parseSettings(experimentSchema, settings, source.fileName);
  const family = familyNamed(file.model.family);
  const { inelastic = family.inelastic } = file.model;
  const [, ...angles] = domainOf(file).grid.shape;
  const isotropic = angles.every((nodes) => nodes === 1);
  const { nf, ...physics } = file.physics;
  const experiment = {
    ...file,
    // Gluons alone have one stored form, whether nf is 0 or left out.
    physics: { ...physics, ...(nf && { nf }) },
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
