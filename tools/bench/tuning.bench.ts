// Our TPE against Optuna's default sampler, both with their defaults and in this run.
//
// Quality: the best loss after 100 trials, over 30 seeds each. The figure is the z of a
// Mann–Whitney test, positive where ours is better. Ours is significantly worse, one-sided at 5 %
// with no allowance for the number of objectives, if z is below −1.645.
//
// Speed: the median CPU time to suggest all ten parameters of a trial, over trials 1001 to 1050.
// The first 800 trials are start-up ones, which spares time and does not change the later work.
import { withDigits } from '@ektlab/base';
import { report } from './report.js';
import { mannWhitneyZ, medianOf } from './statistics.js';
import { DEVELOPMENT, HELD_OUT, type Problem } from './tuning/objectives.js';
import { searchWithOurs, startOptuna, type Search } from './tuning/searches.js';

const SEEDS = 30;

async function bestLosses(search: Search, problem: Problem): Promise<number[]> {
  const bests = [];
  for (let seed = 0; seed < SEEDS; seed++) {
    const trials = await search(problem, { sampler: 'tpe', seed, trials: 100, startup: 10 });
    bests.push(Math.min(...trials.map(({ loss }) => loss)));
  }
  return bests;
}

async function suggestionMilliseconds(search: Search): Promise<number> {
  const trials = await search(DEVELOPMENT[3], {
    sampler: 'tpe',
    seed: 0,
    trials: 1050,
    startup: 800,
  });
  return 1000 * medianOf(trials.slice(1000).map(({ seconds }) => seconds));
}

const optuna = startOptuna();

const theirTime = await suggestionMilliseconds(optuna.search);
const ourTime = await suggestionMilliseconds(searchWithOurs);
report('A suggestion at 1000 trials, 10 parameters: Optuna', theirTime, 'ms');
report('A suggestion at 1000 trials, 10 parameters: ours', ourTime, 'ms');
report('Ours over Optuna', ourTime / theirTime, '', { atMost: 0.2 });

for (const problem of [...DEVELOPMENT, ...HELD_OUT]) {
  const theirs = await bestLosses(optuna.search, problem);
  const ours = await bestLosses(searchWithOurs, problem);
  const medians = [ours, theirs].map((losses) => withDigits(medianOf(losses), 2)).join(' to ');
  const label = `${HELD_OUT.includes(problem) ? 'held out: ' : ''}${problem.name} (${medians})`;
  report(label, mannWhitneyZ(ours, theirs), 'z', { atLeast: -1.645 });
}
optuna.close();
