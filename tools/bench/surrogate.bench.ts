// One member of the shipped `anisotropic` ensemble against the solver, on one core.
//
// The elastic kernel. Errors are the root mean square over the nodes of p³ ∂f/∂t. The member's is
// its distance from a long run of the solver, less that run's noise. The solver's time at that error
// is interpolated between powers of two of its events; its map is adapted before the clock starts.
// The inelastic kernel, which both share, is timed apart and subtracted from the solver's.
//
// Evolutions, to t = 3. The error is the worst over times and moments, with pressures as shares of
// the energy, as a root mean square over the states. The member runs at the default tolerance and at
// a loose one. For each, the solver takes the cheapest events and tolerance that are as accurate.
import { heldOutStates } from '@ektlab/datasets';
import { evolve } from '@ektlab/evolution';
import { moments, sampleOnGrid, type Moments } from '@ektlab/grids';
import { createInelasticKernel, createSolver, type CollisionKernel } from '@ektlab/kernels';
import { simulate } from '@ektlab/simulation';
import { gridFamilyOf, loadEnsemble, loadMember, loadModel } from '@ektlab/surrogates';
import { sum } from 'd3-array';
import { timed } from '../clock.js';
import { noiseOf, runBaseline, squeezedState } from './c-baseline.js';
import { medianSeconds, report } from './report.js';
import { geometricMean } from './statistics.js';

const TIMES = [0.03, 0.1, 0.3, 1, 3];
const MEMBER_TOLERANCES = [1e-3, 1e-2];
const SOLVER_TOLERANCES = [3e-2, 1e-2, 3e-3];
const EVOLUTION_EVENTS = [2 ** 12, 2 ** 13, 2 ** 14, 2 ** 15, 2 ** 16];

const { grid, members } = await loadEnsemble('anisotropic');
const member = await loadMember(members[0]);
const model = await loadModel(members[0].elastic);
const learned = await gridFamilyOf(model).openKernel(model, grid);
const inelastic = createInelasticKernel(grid);
const states = heldOutStates(grid, 4, 2026).map(({ f }) => f);

function solverWith(events: number, seed: number): Promise<CollisionKernel> {
  return createSolver({ grid, events, seed, workers: 1, purpose: 'evolution' });
}

async function elasticSeconds(kernel: CollisionKernel, f: Float64Array): Promise<number> {
  const shared = await medianSeconds(() => inelastic.rate(f), 21);
  return (await medianSeconds(() => kernel.evaluate(f), 3)) - shared;
}

/** Two independent estimates, whose distance gives the variance of each. */
async function estimates(f: Float64Array, events: number): Promise<Float64Array[]> {
  const solvers = [await solverWith(events, 1), await solverWith(events, 2)];
  return Promise.all(solvers.map(async (solver) => (await solver.evaluate(f)).elastic));
}

async function memberVariance(f: Float64Array): Promise<{ variance: number; size: number }> {
  const runs = await estimates(f, 2 ** 21);
  const { elastic } = await member.evaluate(f);
  const distances = runs.map((run) => 2 * noiseOf(grid, [elastic, run]));
  return {
    variance: (distances[0] + distances[1]) / 2 - noiseOf(grid, runs),
    size: 2 * noiseOf(grid, [runs[0], new Float64Array(grid.size)]),
  };
}

async function solverSeconds(f: Float64Array, variance: number): Promise<number> {
  let before: { noise: number; seconds: number } | undefined;
  for (let events = 2 ** 15; ; events *= 2) {
    const noise = noiseOf(grid, await estimates(f, events));
    const seconds = await elasticSeconds(await solverWith(events, 0), f);
    if (noise <= variance) {
      if (!before) return (seconds * noise) / variance;
      const part = Math.log(before.noise / variance) / Math.log(before.noise / noise);
      return before.seconds * (seconds / before.seconds) ** part;
    }
    before = { noise, seconds };
  }
}

async function compareKernels(): Promise<void> {
  const [errors, own, solver]: number[][] = [[], [], []];
  for (const f of states) {
    const { variance, size } = await memberVariance(f);
    errors.push(Math.sqrt(variance / size));
    own.push(await medianSeconds(() => learned.rate(f), 1001));
    solver.push(await solverSeconds(f, variance));
  }
  report("Elastic kernel: the member's error over the nodes", 100 * geometricMean(errors), '%');
  report("Elastic kernel: the member's time", 1000 * geometricMean(own), 'ms');
  const ratio = geometricMean(solver) / geometricMean(own);
  report('Elastic kernel: solver ÷ member, at equal error', ratio, '×', { atLeast: 100 });

  const f = sampleOnGrid(grid, squeezedState);
  const baselineSeconds = runBaseline(grid.shape, 2e6).cost / (await memberVariance(f)).variance;
  const seconds = await medianSeconds(() => learned.rate(f), 1001);
  report(
    'Elastic kernel: baseline ÷ member, on its squeezed state',
    baselineSeconds / seconds,
    '×',
  );
}

interface Run {
  readonly series: readonly Moments[];
  readonly seconds: number;
}

async function evolveAll(
  open: (state: number) => Promise<CollisionKernel>,
  tolerance?: number,
): Promise<Run[]> {
  const runs: Run[] = [];
  for (const [index, f] of states.entries()) {
    const { value: frames, wallSeconds: seconds } = await timed(async () =>
      evolve(await open(index), f, { times: TIMES, tolerance }),
    );
    runs.push({ series: frames.map((frame) => moments(grid, frame.f)), seconds });
  }
  return runs;
}

function errorOf(runs: readonly Run[], references: readonly Run[]): number {
  const worst = runs.map(({ series }, state) => {
    const errors = references[state].series.flatMap((truth, at) => [
      ...(['invP', 'number', 'p2'] as const).map((name) => series[at][name] / truth[name] - 1),
      ...(['pxx', 'pyy', 'pzz'] as const).map(
        (name) => (series[at][name] - truth[name]) / truth.energy,
      ),
    ]);
    return Math.max(...errors.map(Math.abs));
  });
  return Math.hypot(...worst) / Math.sqrt(worst.length);
}

function meanSeconds(runs: readonly Run[]): number {
  return sum(runs, ({ seconds }) => seconds) / runs.length;
}

async function compareEvolutions(): Promise<void> {
  const references = await evolveAll((state) => solverWith(2 ** 17, 100 + state), 3e-4);
  const options: { name: string; error: number; seconds: number }[] = [];
  for (const tolerance of SOLVER_TOLERANCES) {
    for (const events of EVOLUTION_EVENTS) {
      const runs = await evolveAll((state) => solverWith(events, state), tolerance);
      const name = `${events} events at ${tolerance}`;
      options.push({ name, error: errorOf(runs, references), seconds: meanSeconds(runs) });
    }
  }
  options.sort((a, b) => a.seconds - b.seconds);
  const usual = await evolveAll((seed) =>
    createSolver({ grid, seed, workers: 1, purpose: 'evolution' }),
  );

  await evolveAll(async () => member);
  for (const tolerance of MEMBER_TOLERANCES) {
    const own = await evolveAll(async () => member, tolerance);
    const [error, seconds] = [errorOf(own, references), meanSeconds(own)];
    const label = `Evolution at tolerance ${tolerance}`;
    report(`${label}: the member's error`, 100 * error, '%');
    report(`${label}: the member's time`, seconds, 's');
    const best = options.find((option) => option.error <= error);
    if (!best) throw new Error('No setting of the solver is as accurate. Add more events.');
    report(`${label}: solver (${best.name}) ÷ member`, best.seconds / seconds, '×', { atLeast: 5 });
    report(`${label}: default solver ÷ member`, meanSeconds(usual) / seconds, '×');
  }
}

await compareKernels();
await compareEvolutions();
await member.close();
await learned.close();

const size = 'sqrt((0.7*px)^2 + (1.2*py)^2 + (2.2*pz)^2)';
const request = {
  model: 'anisotropic',
  formula: `0.57*exp(-2*${size}^2/27)/${size}`,
  times: TIMES,
};
const [inTurn, shared] = [
  await medianSeconds(() => simulate({ ...request, workers: 1 }), 1),
  await medianSeconds(() => simulate({ ...request, workers: 2 }), 1),
];
report('The whole ensemble to t = 3, on two cores', shared, 's', { atMost: 15 });
report('The whole ensemble: one core ÷ two', inTurn / shared, '×');
