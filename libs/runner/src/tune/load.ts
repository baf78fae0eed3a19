import { dirname, resolve } from 'node:path';
import { InputError } from '@ektlab/base';
import { parseOptions, type Problem } from '@ektlab/base/parse';
import { sharedProblems } from '../experiment/cross-checks.js';
import { problem } from '../experiment/problems.js';
import { parseSettings, readSettings } from '../experiment/settings.js';
import { isFile, loadArguments, readSettingsFile } from '../experiment/settings-file.js';
import { withLongIntegers } from './long-integers.js';
import { tuningSchema, type Tuning } from './schema.js';

function* ownProblems({ command: [program], folder, search }: Tuning): Iterable<Problem> {
  if (/^[^/\\]+\s/.test(program) && !isFile(resolve(folder, program))) {
    const words = program.trim().split(/\s+/).join(', ');
    yield problem(
      'command',
      `command is split by no shell, so put commas between its words: [${words}].`,
    );
  }
  if (Object.keys(search.space).length === 0) {
    yield problem(
      'search.space',
      'search.space is empty. Give entries such as rate: { float: [0.001, 0.1] }.',
    );
  }
  if (search.secondObjective === 'value' || search.secondObjective === 'step') {
    const message = `search.secondObjective is ${search.secondObjective}. Name another of the program's metrics.`;
    yield problem('search.secondObjective', message);
  }
}

/** Reads the file of `ektlab tune`, with `key=value` overrides. Any fault is an InputError. */
export function loadTuning(
  source: string,
  set: readonly string[] = [],
  onWarning?: (warning: string) => void,
): Tuning {
  parseOptions('loadTuning', loadArguments, { source, set });
  if (!isFile(source)) {
    const remedy = isFile(`${source}.yaml`)
      ? `Did you mean "${source}.yaml"?`
      : 'Give a YAML file like that in `ektlab tune --help`.';
    throw new InputError(`There is no file "${source}". ${remedy}`);
  }
  const text = readSettingsFile(source, source);
  const model = 'the example in `ektlab tune --help`';
  const settings = readSettings(tuningSchema, { text, source, set, onWarning, model });
  const { data, digits } = withLongIntegers(settings);
  const file = resolve(source);
  const tuning: Tuning = {
    kind: 'program',
    ...parseSettings(tuningSchema, { ...settings, data }, source),
    folder: dirname(file),
    file,
    ...(digits.length > 0 && { longIntegers: digits }),
  };
  const problems = [...ownProblems(tuning), ...sharedProblems(tuning)];
  if (problems.length) throw settings.refusal(problems);
  return tuning;
}
