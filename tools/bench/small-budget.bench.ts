// Our Gaussian process at 30 trials, beside Optuna's GPSampler and our TPE, all with their defaults.
//
// Optuna's takes seconds for a search, so there are few seeds, on the held-out objectives alone.
// The Mann–Whitney z of each, positive where our Gaussian process is better, is therefore pooled
// over the objectives by Stouffer's method.
import { withDigits } from '@ektlab/base';
import { report } from './report.js';
import { mannWhitneyZ, medianOf } from './statistics.js';
import { HELD_OUT } from './tuning/objectives.js';
import { searchWithOurs, startOptuna, type Search } from './tuning/searches.js';

const SEEDS = 4;
const PLAN = { trials: 30, startup: 10 };

/** The best loss for each objective and seed, and the median CPU time of a modelled suggestion. */
async function measure(
  search: Search,
  sampler: 'tpe' | 'gp',
): Promise<{ bests: number[][]; milliseconds: number }> {
  const bests: number[][] = HELD_OUT.map(() => []);
  const times: number[] = [];
  for (const [index, problem] of HELD_OUT.entries()) {
    for (let seed = 0; seed < SEEDS; seed++) {
      const trials = await search(problem, { ...PLAN, sampler, seed });
      bests[index].push(Math.min(...trials.map(({ loss }) => loss)));
      times.push(...trials.slice(PLAN.startup).map(({ seconds }) => seconds));
    }
  }
  return { bests, milliseconds: 1000 * medianOf(times) };
}

function pooledZ(ours: number[][], theirs: number[][]): number {
  const sum = ours.reduce((total, bests, i) => total + mannWhitneyZ(bests, theirs[i]), 0);
  return sum / Math.sqrt(ours.length);
}

const optuna = startOptuna();
const ours = await measure(searchWithOurs, 'gp');
const theirs = await measure(optuna.search, 'gp');
optuna.close();
const tpe = await measure(searchWithOurs, 'tpe');

console.log("The median best loss at 30 trials: our GP (Optuna's GP, our TPE)");
HELD_OUT.forEach(({ name }, i) => {
  const others = [theirs, tpe].map(({ bests }) => withDigits(medianOf(bests[i]), 2));
  report(name, medianOf(ours.bests[i]), `(${others.join(', ')})`);
});
report("Our GP against Optuna's", pooledZ(ours.bests, theirs.bests), 'z', { atLeast: -1.645 });
report('Our GP against our TPE', pooledZ(ours.bests, tpe.bests), 'z', { atLeast: 1.645 });
report("A suggestion of Optuna's GP", theirs.milliseconds, 'ms');
report('A suggestion of our GP', ours.milliseconds, 'ms');
