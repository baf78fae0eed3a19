// The closure against the solver on homogeneous evolutions, at equal accuracy. The solver runs on
// several grids, and its quickest run within the tolerances counts. Times are processor times.
import { simulate, type SimulationRequest } from '@ektlab/simulation';
import { loadEnsemble } from '@ektlab/surrogates';
import { largestDifference } from '@ektlab/transport/testing';
import { ensembleFor } from './closure-cases.js';
import { report } from './report.js';

const MODEL = ensembleFor();
const MEMBERS = (await loadEnsemble(MODEL)).members.length;

async function compareEvolutions(
  name: string,
  request: SimulationRequest,
  grids: readonly number[][],
): Promise<void> {
  const run = (options: Partial<SimulationRequest>): ReturnType<typeof simulate> =>
    simulate({ ...request, workers: 1, ...options });
  // Under expansion the closure starts on the solver's default grid, and so from the same energy.
  const grid = request.expansion ? undefined : [48, 81];
  const truth = (await run({ grid, events: 65_536, seed: 1 })).moments;
  /** The largest error, in units of the tolerances of 0.5% in e, 0.005 in P_L/e and 2% in the number. */
  async function measure(
    options: Partial<SimulationRequest>,
  ): Promise<{ error: number; seconds: number }> {
    const runs = [await run(options)];
    // A quick run is repeated until the compiler has settled.
    while (runs.length < 20 && runs.length * runs[0].seconds < 3) runs.push(await run(options));
    const [{ moments }] = runs;
    const relative = (key: string): number =>
      Math.max(...moments[key].map((value, at) => Math.abs(value / truth[key][at] - 1)));
    const [own, exact] = [moments, truth].map(({ pzz, energy }) =>
      pzz.map((value, at) => value / energy[at]),
    );
    const error = Math.max(
      relative('energy') / 0.005,
      largestDifference(own, exact) / 0.005,
      relative('number') / 0.02,
    );
    return { error, seconds: Math.min(...runs.map(({ seconds }) => seconds)) };
  }
  const model = await measure({ model: MODEL });
  const usual = await measure({});
  const solvers = [usual];
  for (const shape of grids) solvers.push(await measure({ grid: shape, events: 4096 }));
  const tuned = Math.min(
    ...solvers.filter(({ error }) => error <= 1).map(({ seconds }) => seconds),
  );
  report(`${name}: the closure's error over the tolerance`, model.error, '', { atMost: 1 });
  report(`${name}: time of the whole ensemble`, 1000 * model.seconds, 'ms');
  const member = model.seconds / MEMBERS;
  report(`${name}: solver with its defaults ÷ a member`, usual.seconds / member, 'times');
  report(`${name}: tuned solver ÷ a member`, tuned / member, 'times', { atLeast: 30 });
}

const GRIDS = [
  [16, 15],
  [20, 21],
  [24, 27],
  [28, 41],
];
const formula = '1.048*exp(-2/3*(px^2+py^2+100*pz^2)/3.24)/sqrt((px^2+py^2+100*pz^2)/3.24)';
await compareEvolutions(
  'Expansion, ξ = 10',
  { formula, expansion: 'bjorken', times: [1, 2, 5, 10, 30] },
  GRIDS,
);
await compareEvolutions(
  'Box, ξ = 3',
  { formula: '0.3*exp(-2/3*(p^2+8*pz^2)/9)/sqrt((p^2+8*pz^2)/9)', times: [0, 0.3, 1, 3, 10] },
  GRIDS,
);
