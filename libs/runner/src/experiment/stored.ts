import { InputError } from '@ektlab/base';
import { assertSameKind, type Workspace } from '@ektlab/workspace';
import { stringify } from 'yaml';
import { experimentSchema, type Experiment } from '../schema/experiment.js';
import { withoutRetired } from './defaults.js';
import { experimentOf, loadExperiment } from './load.js';
import { generatesSamples } from './own-pairs.js';
import { readSettings } from './settings.js';
import { isFile } from './settings-file.js';
import { listOfChoices, shippedExperiments } from './shipped.js';

const ASKS_FOR_SAMPLES = /^\s*data(\.samples|\.families[^=]*)?\s*=/;

export interface ExperimentChoice {
  /** `key=value` overrides. */
  readonly set?: readonly string[];
  /** Takes the workspace's experiment, even where a file or a shipped one has its name. */
  readonly resume?: boolean;
  readonly onWarning?: (warning: string) => void;
}

/** An experiment as its last run had it, but for the overrides. Their paths start at the working folder. */
function loadStored(
  workspace: Workspace,
  name: string,
  { set = [], onWarning }: ExperimentChoice,
): Experiment {
  const stored = workspace.experiment(name);
  assertSameKind(stored, {});
  const {
    generates,
    arguments: command = [stored.name],
    ...fields
  } = Object(withoutRetired(stored.config));
  const settings = readSettings(experimentSchema, {
    text: stringify(fields, { aliasDuplicateObjects: false }),
    source: `The workspace's "${stored.name}"`,
    hasLines: false,
    set,
    onWarning,
  });
  // One that trains on its pairs alone is stored with the default number of samples.
  const keepsToPairs = !generates && !set.some((text) => ASKS_FOR_SAMPLES.test(text));
  return experimentOf(settings, {
    fileName: stored.name,
    folder: '.',
    arguments: [...command, ...set.flatMap((text) => ['--set', text])],
    generates: (file) =>
      !(keepsToPairs && file.pairs.length > 0) && generatesSamples(file, settings),
  });
}

/** A YAML file, the shipped experiment of that name or, failing those, the workspace's. */
export function chooseExperiment(
  workspace: Workspace,
  source: string,
  choice: ExperimentChoice = {},
): Experiment {
  if (choice.resume) return loadStored(workspace, source, choice);
  const shipped = shippedExperiments();
  if (!isFile(source) && !shipped.has(source)) {
    const names = workspace.store.experiments().map(({ name }) => name);
    if (names.includes(source.normalize('NFC'))) return loadStored(workspace, source, choice);
    if (names.length > 0 && !isFile(`${source}.yaml`)) {
      const remedy = listOfChoices(new Set([...names, ...shipped.keys()]));
      throw new InputError(
        `"${source}" is neither a file nor a shipped experiment, nor one of the workspace. ${remedy}`,
      );
    }
  }
  return loadExperiment(source, choice.set, choice.onWarning);
}
