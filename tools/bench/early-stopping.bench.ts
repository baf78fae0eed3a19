// What ASHA saves on a real search: the same TPE search of isotropic structured networks, with
// and without it, on the same data. The loss is that of the best complete trial.
import { report } from './report.js';
import { run, workspace } from './scratch-run.js';
import { geometricMean } from './statistics.js';

const SEEDS = [1, 2, 3];
const SEARCH = {
  'data.samples': 2000,
  'search.trials': 20,
  'search.epochs': 9,
  'search.space.hidden': { choice: [16, 32, 64, 128], repeat: [1, 3] },
  'search.space.learningRate': { float: [1e-4, 1e-2], log: true },
};

const outcomes = {
  asha: { epochs: 0, losses: [] as number[] },
  none: { epochs: 0, losses: [] as number[] },
};
for (const seed of SEEDS) {
  for (const [kind, outcome] of Object.entries(outcomes)) {
    const name = `${kind}-${seed}`;
    await run({ ...SEARCH, name, seed, 'search.earlyStopping.kind': kind }, 'search');
    const trials = workspace.searchTrials(name);
    outcome.epochs += trials.reduce((sum, { epochs = 0 }) => sum + epochs, 0);
    outcome.losses.push(workspace.experiment(name).studies[0].bestLoss ?? NaN);
  }
}
const { asha, none } = outcomes;
report(
  `Epochs that ASHA saves, of ${none.epochs} over ${SEEDS.length} seeds`,
  100 * (1 - asha.epochs / none.epochs),
  '%',
);
report(
  'Best loss with ASHA ÷ best loss without, geometric mean',
  geometricMean(asha.losses) / geometricMean(none.losses),
  '',
);
