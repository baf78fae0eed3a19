// Whether ranking trials by their evolutions gives a better ensemble than ranking them by the loss.
// For each seed, `smoke` draws the same trials at random under each objective and trains them all to
// the end, so only the ranking differs. The ensembles are validated on states that no search has seen.
import { report } from './report.js';
import { run, workspace } from './scratch-run.js';
import { geometricMean } from './statistics.js';

const SEEDS = [1, 2, 3, 4];
const SIZE = {
  'search.trials': 12,
  'search.sampler': 'random',
  'search.earlyStopping.kind': 'none',
  'validation.states': 9,
  'validation.calibrationStates': 0,
};
const RANKINGS = {
  loss: {},
  evolutionError: {
    'search.objective': 'evolutionError',
    'search.secondObjective': 'evolutionSeconds',
  },
  'Pareto front': {
    'search.objective': 'evolutionError',
    'search.secondObjective': 'evolutionSeconds',
    'ensemble.pick': 'pareto',
  },
};
const FIGURES = ['momentError', 'distributionError', 'speedUp', 'searchSeconds'];

type Figures = Record<string, number>;

async function measure(seed: number, ranking: object): Promise<Figures> {
  const name = `seed-${seed}`;
  await run({ ...SIZE, ...ranking, name, seed }, 'validate');
  const { verdict, stages } = workspace.experiment(name);
  return {
    ...Object.fromEntries((verdict?.checks ?? []).map((check) => [check.name, check.value ?? NaN])),
    searchSeconds: stages.find((stage) => stage.name === 'search')?.seconds ?? NaN,
  };
}

const bySeed: Figures[][] = [];
for (const seed of SEEDS) {
  const results = [];
  for (const ranking of Object.values(RANKINGS)) results.push(await measure(seed, ranking));
  bySeed.push(results);
}

for (const figure of FIGURES) {
  report(`${figure}, by loss`, geometricMean(bySeed.map(([byLoss]) => byLoss[figure])), '');
  for (const [at, label] of [...Object.keys(RANKINGS).entries()].slice(1)) {
    const ratios = bySeed.map((results) => results[at][figure] / results[0][figure]);
    const each = ratios.map((ratio) => ratio.toFixed(2)).join(', ');
    report(`${figure}: ${label} ÷ loss (${each})`, geometricMean(ratios), '');
  }
}
