import {
  costOf,
  isMaximised,
  type Json,
  type StoreReader,
  type StudyRecord,
} from '@ektlab/tracking';
import type { Check } from '../report.js';
import type { Workspace } from '../workspace.js';
import { differingFields, type FillDefaults } from './differences.js';
import { overviewOf, type ExperimentOverview } from './overview.js';

/** How the search of one kernel went. */
interface SearchHistory {
  readonly kernel: string;
  readonly studyId: number;
  readonly objective: string;
  readonly isMaximised: boolean;
  /** Each complete trial that beat all those of a lower number. The last is the best. */
  readonly improvements: readonly { trialId: number; number: number; value: number }[];
  readonly trials: number;
}

export interface ComparedExperiment extends ExperimentOverview {
  /** Its value of each field in which any two of the experiments differ. */
  readonly differences: Readonly<Record<string, Json>>;
  readonly checks: readonly Check[];
  readonly searches: readonly SearchHistory[];
}

function historyOf(store: StoreReader, study: StudyRecord): SearchHistory {
  const trials = store.trials(study.id);
  const improvements: SearchHistory['improvements'][number][] = [];
  for (const { id, number, state, values } of trials) {
    const best = improvements.at(-1);
    const toBeat = best ? costOf(study, best.value) : Infinity;
    if (state === 'complete' && values && costOf(study, values[0]) < toBeat)
      improvements.push({ trialId: id, number, value: values[0] });
  }
  return {
    kernel: study.name,
    studyId: study.id,
    objective: study.objectives[0],
    isMaximised: isMaximised(study),
    improvements,
    trials: trials.length,
  };
}

/** The experiments side by side, in the order given. */
export function compareExperiments(
  workspace: Workspace,
  names: readonly string[],
  fillDefaults: FillDefaults,
): ComparedExperiment[] {
  const experiments = names.map((name) => workspace.experiment(name));
  const configs = experiments.map(({ config }) => config);
  const differences = differingFields(configs, fillDefaults);
  return experiments.map((experiment, index) => ({
    ...overviewOf(experiment),
    differences: differences[index],
    checks: experiment.verdict?.checks ?? [],
    searches: experiment.studies
      .filter(({ stage }) => stage === 'search')
      .map((study) => historyOf(workspace.store, study)),
  }));
}
