// Tables of what the two studies found.
import { percent, rounded } from '@ektlab/base';
import { modelConfigurationSchema } from '@ektlab/surrogates';
import type { Workspace } from '@ektlab/workspace';
import { medianOf } from '../bench/statistics.js';
import type { StudyName } from './studies.js';
import type { Table } from '../manual-tables.js';

const PRESSURES = ['pxx', 'pyy', 'pzz'];
const STUDIES: readonly StudyName[] = ['paper-isotropic', 'paper-anisotropic'];

/** For each kernel, the member with the lowest validation loss. */
export function hyperparameterTable(workspace: Workspace): Table {
  const rows = STUDIES.flatMap((name) =>
    workspace
      .experiment(name)
      .studies.filter(({ stage }) => stage === 'ensemble')
      .map((study) => {
        const { attributes } = workspace.store
          .trials(study.id)
          .reduce((best, each) =>
            (each.values?.[0] ?? Infinity) < (best.values?.[0] ?? Infinity) ? each : best,
          );
        const { hidden, learningRate } = modelConfigurationSchema.parse(attributes.configuration);
        return [`\`${name}\``, study.name, hidden.join(', '), String(rounded(learningRate, 3))];
      }),
  );
  return [['Study', 'Kernel', 'Hidden layers', 'Learning rate'], ...rows];
}

/** Each held-out state counts with its largest relative error over time. */
export function accuracyTable(workspace: Workspace): Table {
  const rows = STUDIES.map((name) => {
    const cases = workspace.validation(name)?.cases ?? [];
    const errorsOf = (keys: readonly string[]): string => {
      const errors = cases.map(({ moments }) =>
        Math.max(
          ...keys.flatMap((key) => {
            const { mean, solver } = moments[key];
            const unit = PRESSURES.includes(key) ? moments.energy.solver : solver;
            return mean.map((value, k) => Math.abs(value - solver[k]) / unit[k]);
          }),
        ),
      );
      const worst = Math.max(...errors);
      return worst < 1e-8 ? 'Exact' : `${percent(medianOf(errors))}, ${percent(worst)}`;
    };
    const errors = [['number'], ['p2'], PRESSURES, ['invP']].map(errorsOf);
    return [`\`${name}\``, `${cases.length}, to t = ${cases[0].times.at(-1)}`, ...errors];
  });
  return [['Ensemble', 'States', 'number', 'p2', 'Pressures', 'invP'], ...rows];
}
