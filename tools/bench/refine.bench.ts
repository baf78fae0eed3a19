// Labels that active learning needs, against random extra samples. For each seed, one small
// isotropic ensemble is refined twice on its own three families, with the same initial states on
// offer, the same training and the same held-out evolutions.
// Errors are geometric means over the seeds. The error to reach is the lowest that random picks give
// within the budget; labels between two rounds are interpolated. Intervals hold 95% of the results
// from resampling the seeds, each with both of its curves.
import { createRandom } from '@ektlab/base';
import type { RefineRound } from '@ektlab/workspace';
import { report } from './report.js';
import { run, workspace } from './scratch-run.js';
import { geometricMean } from './statistics.js';

const SEEDS = Array.from({ length: 16 }, (_, k) => k + 1);
const RESAMPLINGS = 2000;
const START = {
  'data.samples': 1200,
  'data.snapshots': 10,
  'data.perturbations.count': 3,
  'search.trials': 1,
  'search.space.hidden': { value: [64] },
  'search.space.learningRate': 0.008,
  'ensemble.members': 3,
  'ensemble.epochs': 30,
};
const REFINE = { labels: 160, rounds: 4, evolutions: 60, snapshots: 12, heldOut: 30, epochs: 12 };

function labelsToReach(rounds: readonly RefineRound[], error: number): number {
  const at = rounds.findIndex((round) => round.error <= error);
  if (at <= 0) return at === 0 ? 0 : Infinity;
  const [before, after] = [rounds[at - 1], rounds[at]];
  const part = Math.log(before.error / error) / Math.log(before.error / after.error);
  return before.labels + part * (after.labels - before.labels);
}

type Curve = readonly RefineRound[];
type Pair = Record<'random' | 'disagreement', Curve>;

function meanCurves(pairs: readonly Pair[]): Pair {
  const mean = (strategy: keyof Pair): Curve =>
    pairs[0][strategy].map((round, i) => ({
      ...round,
      error: geometricMean(pairs.map((pair) => pair[strategy][i].error)),
    }));
  return { random: mean('random'), disagreement: mean('disagreement') };
}

function labelRatio({ random, disagreement }: Pair): number {
  const error = Math.min(...random.map((round) => round.error));
  // Where random picks gain nothing, neither needs a label.
  return labelsToReach(disagreement, error) / labelsToReach(random, error) || 1;
}

function errorRatio({ random, disagreement }: Pair): number {
  return disagreement[REFINE.rounds].error / random[REFINE.rounds].error;
}

function reportInterval(pairs: readonly Pair[], figure: (mean: Pair) => number): void {
  const random = createRandom('resampling');
  const figures = Array.from({ length: RESAMPLINGS }, () =>
    figure(meanCurves(pairs.map(() => pairs[random.integer(0, pairs.length - 1)]))),
  ).sort((a, b) => a - b);
  report('  from', figures[0.025 * RESAMPLINGS], '');
  report('  to', figures[0.975 * RESAMPLINGS], '');
}

async function curve(seed: number, strategy: keyof Pair): Promise<Curve> {
  await run({ ...START, name: `seed-${seed}`, seed, refine: { ...REFINE, strategy } }, 'refine');
  return workspace.experiment(`seed-${seed}`).refineRounds;
}

const pairs: Pair[] = [];
for (const seed of SEEDS) {
  pairs.push({
    random: await curve(seed, 'random'),
    disagreement: await curve(seed, 'disagreement'),
  });
  console.error(`Seed ${seed} of ${SEEDS.length} is done.`);
}

const mean = meanCurves(pairs);
for (const [strategy, rounds] of Object.entries(mean)) {
  for (const { labels, error } of rounds) {
    report(`Held-out error after ${labels} labels, ${strategy}`, error, '');
  }
}
report('The last error: disagreement ÷ random', errorRatio(mean), '');
reportInterval(pairs, errorRatio);
report('Labels to reach the best of random: disagreement ÷ random', labelRatio(mean), '', {
  atMost: 0.5,
});
reportInterval(pairs, labelRatio);
