import { dirname, resolve } from 'node:path';
import { InputError } from '@ektlab/base';
import { parseOptions, valueAt, type Problem } from '@ektlab/base/parse';
import { experimentName } from '../experiment/name.js';
import { check } from '../experiment/problems.js';
import { readSettings } from '../experiment/settings.js';
import { isFile, loadArguments, readSettingsFile } from '../experiment/settings-file.js';
import { sharedProblems } from '../experiment/shared-problems.js';
import { withLongIntegers } from './long-integers.js';
import { tuningSchema, type Tuning } from './schema.js';

function ownProblems({ command: [program], folder, search }: Tuning): Problem[] {
  const problems: Problem[] = [];
  if (/^[^/\\]+\s/.test(program) && !isFile(resolve(folder, program))) {
    const message = `command is split by no shell, so put commas between its words: [${program.trim().split(/\s+/).join(', ')}].`;
    problems.push({ path: ['command'], message });
  }
  if (Object.keys(search.space).length === 0) {
    const message = 'search.space is empty. Give entries such as rate: { float: [0.001, 0.1] }.';
    problems.push({ path: ['search', 'space'], message });
  }
  if (search.secondObjective === 'value' || search.secondObjective === 'step') {
    const message = `search.secondObjective is ${search.secondObjective}. Name another of the program's metrics.`;
    problems.push({ path: ['search', 'secondObjective'], message });
  }
  return problems;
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
  const name = experimentName(valueAt(settings.data, ['name']), source);
  const { data, digits } = withLongIntegers(settings);
  const result = check(tuningSchema, Object.assign({}, data, { name }));
  if ('problems' in result) throw settings.refusal(result.problems);

  const file = resolve(source);
  const tuning: Tuning = {
    kind: 'program',
    ...result.value,
    name: String(name),
    folder: dirname(file),
    file,
    ...(digits.length > 0 && { longIntegers: digits }),
  };
  const problems = [...ownProblems(tuning), ...sharedProblems(tuning)];
  if (problems.length) throw settings.refusal(problems);
  return tuning;
}
