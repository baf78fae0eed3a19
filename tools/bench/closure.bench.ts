// The closure against the solver, at equal accuracy. Each side runs with several resolutions, and
// its quickest run within the tolerances counts. Times on one core are processor times.
import { withDigits } from '@ektlab/base';
import { simulate, type SimulationRequest } from '@ektlab/simulation';
import { rtaCollisions, solverCollisions } from '@ektlab/transport';
import type { SolverCollisionOptions } from '@ektlab/transport';
import { largestDifference } from '@ektlab/transport/testing';
import { inCellsOf } from '@ektlab/surrogates';
import {
  collisionsOf,
  describeRun,
  eventErrors,
  first,
  isAccurate,
  MEMBERS,
  MODEL,
} from './closure-cases.js';
import { RAYS, runSmall, TOLERANCES, type TimedRun } from './closure-cases.js';
import { report } from './report.js';

const closure = collisionsOf(first);
const etaOverS = inCellsOf(first.family)?.viscosity(first) ?? NaN;
const LEANER: readonly SolverCollisionOptions[] = [
  { events: 16_384 },
  { events: 8192, nodes: 20, momenta: 16, polars: 8 },
];

async function compareTransport(): Promise<void> {
  const truth = await runSmall({ collisions: await solverCollisions() });
  console.log(`solver, defaults: ${withDigits(truth.seconds, 3)} s`);
  async function quickest(
    name: string,
    runs: readonly [object, () => Promise<TimedRun>][],
  ): Promise<number> {
    let least = Infinity;
    for (const [options, perform] of runs) {
      const run = await perform();
      const errors = eventErrors(run, truth);
      console.log(`${name} ${JSON.stringify(options)}: ${describeRun(errors, run)}`);
      if (isAccurate(errors)) least = Math.min(least, run.seconds);
    }
    return least;
  }

  const usual = await runSmall({ collisions: closure });
  const errors = eventErrors(usual, truth);
  const rta = eventErrors(await runSmall({ collisions: rtaCollisions(etaOverS) }), truth);
  for (const name of ['cells', 'transverseEnergy', 'anisotropy'] as const) {
    report(`Small event, error in ${name}: closure`, errors[name], '%', {
      atMost: TOLERANCES[name],
    });
    report(`Small event, error in ${name}: rta`, rta[name], '%');
  }
  const own = await quickest(
    'closure',
    RAYS.map((rays) => [rays, () => runSmall({ collisions: closure, ...rays })]),
  );
  const tuned = await quickest(
    'solver',
    RAYS.slice(1).flatMap((rays) =>
      LEANER.map((options): [object, () => Promise<TimedRun>] => [
        { ...rays, ...options },
        async () =>
          runSmall({ collisions: await solverCollisions({ ...options, seed: 1 }), ...rays }),
      ]),
    ),
  );
  report(
    'Transport, both with their defaults: solver ÷ closure',
    truth.seconds / usual.seconds,
    'times',
  );
  report('Transport, each tuned: solver ÷ closure', Math.min(tuned, truth.seconds) / own, 'times', {
    atLeast: 100,
  });
}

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
await compareTransport();
