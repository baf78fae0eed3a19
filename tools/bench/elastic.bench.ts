// The elastic kernel against tools/baseline, on the baseline's squeezed state.
//
// Cost is noise × seconds. Noise is the mean over nodes of the variance of p³ ∂f/∂t, from the scatter
// over seeds. Seconds are the CPU time of one call on one core: making the kernel, adapting its map
// from nothing, and the rate with its errors. A call takes about 2 s, which matters, since the noise
// of quasi-random points falls faster than 1/events.
//
// The squeezed state is its own mirror image in z and in y, which saves three quarters of the work.
// "No symmetry" tilts it by one part in 10⁴ to deny that, and uses entropic interpolation, the
// dearer one. The other rows interpolate linearly, as the baseline does.
//
// The rows with quarks compare three flavours with the same gluons alone, without symmetry and at the
// default scatterings. Their noise is Σ ν Var(p³ ∂f/∂t) over Σ ν (p³ ∂f/∂t)², summed over nodes and
// species, so that neither the quarks' small f nor the faster rates of their plasma count.
import {
  createGrid,
  GLUON,
  moments,
  sampleOnGrid,
  type Distribution,
  type Grid,
} from '@ektlab/grids';
import {
  createSolver,
  defaultScatterings,
  shearViscosity,
  type Interpolation,
  type Rates,
} from '@ektlab/kernels';
import { sum } from 'd3-array';
import { startProcessorClock } from '../clock.js';
import { noiseOf, runBaseline, squeezedState } from './c-baseline.js';
import { medianSeconds, report } from './report.js';
import { meanOf } from './statistics.js';

const TARGETS = [
  { shape: [32, 25, 25], atLeast: 100 },
  { shape: [64, 63, 63], atLeast: 200 },
];
const CALL_SECONDS = 2;
const SEEDS = [1, 2, 3];
const TRIAL_EVENTS = 2 ** 20;

interface Case {
  readonly grid: Grid;
  readonly f: Float64Array;
  readonly interpolation: Interpolation;
}

interface Call {
  readonly rates: Rates;
  readonly cpuSeconds: number;
  readonly wallSeconds: number;
}

/** It also pays for the inelastic kernel, which the baseline lacks. */
async function call(problem: Case, events: number, seed: number, workers = 1): Promise<Call> {
  const { grid, f, interpolation } = problem;
  const [clock, wall] = [startProcessorClock(), performance.now()];
  const solver = await createSolver({ grid, physics: { interpolation }, events, seed, workers });
  const rates = await solver.evaluate(f, { errors: true });
  const seconds = clock();
  const wallSeconds = (performance.now() - wall) / 1000;
  await solver.close();
  return { rates, cpuSeconds: seconds, wallSeconds };
}

/** Calls of about CALL_SECONDS, one for each seed. */
async function measure(problem: Case): Promise<{ events: number; calls: Call[] }> {
  let events = TRIAL_EVENTS;
  while ((await call(problem, events, 0)).cpuSeconds < CALL_SECONDS / 3) events *= 2;
  events *= 2;
  const calls: Call[] = [];
  for (const seed of SEEDS) calls.push(await call(problem, events, seed));
  return { events, calls };
}

function costOf(grid: Grid, calls: Call[]): { noise: number; seconds: number } {
  const estimates = calls.map(({ rates }) => rates.elastic);
  return { noise: noiseOf(grid, estimates), seconds: meanOf(calls.map((each) => each.cpuSeconds)) };
}

function reportedNoise(grid: Grid, { rates }: Call): number {
  const errors = rates.elasticError?.nodes ?? new Float64Array(0);
  const scale = (node: number): number => grid.p[Math.floor(node / grid.rays)] ** 3;
  return errors.reduce((sum, error, node) => sum + (error * scale(node)) ** 2, 0) / grid.size;
}

const tilted: Distribution = (p, cosTheta, phi) =>
  squeezedState(p, cosTheta, phi) *
  (1 + 1e-4 * (cosTheta + Math.sqrt(1 - cosTheta ** 2) * Math.sin(phi)));

function relativeNoise(grid: Grid, calls: Call[]): number {
  let [variance, square] = [0, 0];
  for (const { species, p, start } of grid.shells) {
    const weight = species.degeneracy * p ** 6;
    for (let node = start; node < start + grid.rays; node++) {
      const values = calls.map(({ rates }) => rates.elastic[node]);
      const mean = meanOf(values);
      variance += (weight * sum(values, (value) => (value - mean) ** 2)) / (values.length - 1);
      square += weight * mean ** 2;
    }
  }
  return variance / (square - variance / calls.length);
}

/** The quarks' f, from that of the gluons. */
const PLASMAS = [
  { name: 'gluons alone', nf: 0, quarks: () => 0 },
  { name: 'no quarks yet', nf: 3, quarks: () => 0 },
  { name: 'with quarks', nf: 3, quarks: (gluons: number) => gluons / (1 + 2 * gluons) },
];

async function compareFlavours(shape: number[]): Promise<void> {
  const runs = PLASMAS.map(({ nf, quarks }) => {
    const grid = createGrid({ shape, nf });
    const f = sampleOnGrid(grid, (p, cosTheta, phi, { name }) => {
      const gluons = tilted(p, cosTheta, phi);
      return name === GLUON.name ? gluons : quarks(gluons);
    });
    return { grid, f, interpolation: 'entropic' as const, calls: [] as Call[] };
  });
  // A first call compiles the code and fills the tables of splitting.
  for (const run of runs) await call(run, 2 ** 14, 0);
  for (const seed of SEEDS) {
    for (const run of runs)
      run.calls.push(await call(run, defaultScatterings(run.grid, 'rates'), seed));
  }
  const [alone, ...others] = runs.map(({ grid, calls }) => ({
    noise: relativeNoise(grid, calls),
    seconds: meanOf(calls.map((each) => each.cpuSeconds)),
  }));
  others.forEach(({ noise, seconds }, at) => {
    const name = `${shape.join('×')}, three flavours, ${PLASMAS[at + 1].name}`;
    const cost = (noise * seconds) / (alone.noise * alone.seconds);
    report(`${name}: noise ÷ the gluons'`, noise / alone.noise, '×');
    report(`${name}: cost ÷ the gluons'`, cost, '×', { atMost: 3 });
  });
}

for (const { shape } of TARGETS) await compareFlavours(shape);

for (const { shape, atLeast } of TARGETS) {
  const name = shape.join('×');
  const grid = createGrid({ shape });
  const baseline = runBaseline(shape, 2e6);
  report(`${name}: baseline's cost, at ${baseline.seconds.toFixed(1)} s a call`, baseline.cost, '');

  const problem = { grid, f: sampleOnGrid(grid, squeezedState), interpolation: 'linear' } as const;
  const { events, calls } = await measure(problem);
  const { noise, seconds } = costOf(grid, calls);
  const gain = baseline.cost / (noise * seconds);
  report(`${name}: baseline's cost ÷ ours, at ${seconds.toFixed(1)} s a call`, gain, '×', {
    atLeast,
  });
  const reported = meanOf(calls.map((each) => reportedNoise(grid, each)));
  report(`${name}: reported error ÷ scatter over seeds`, Math.sqrt(reported / noise), '');
  // The baseline does not correct the weights of the poles, so this ratio is near 1 but not at it.
  const pzzRate = meanOf(calls.map(({ rates }) => moments(grid, rates.elastic).pzz));
  report(`${name}: d⟨pz²/p⟩/dt ÷ the baseline's`, pzzRate / baseline.pzzRate, '');

  const general = await measure({ grid, f: sampleOnGrid(grid, tilted), interpolation: 'entropic' });
  const plain = costOf(grid, general.calls);
  report(
    `${name}, no symmetry: baseline's cost ÷ ours, at ${plain.seconds.toFixed(1)} s a call`,
    baseline.cost / (plain.noise * plain.seconds),
    '×',
    { atLeast },
  );

  // Calls alternate, since the speed of a shared machine drifts.
  const pairs: Call[][] = [];
  for (const seed of SEEDS)
    pairs.push([await call(problem, 2 * events, seed), await call(problem, 2 * events, seed, 2)]);
  const [alone, shared] = [0, 1].map((side) => meanOf(pairs.map((pair) => pair[side].wallSeconds)));
  report(`${name}: two cores ÷ one, thread start included`, alone / shared, '×', { atLeast: 1.7 });
  // If this is near 2 and the speedup is not, the two cores share their arithmetic units.
  const busy = meanOf(pairs.map((pair) => pair[1].cpuSeconds)) / shared;
  report(`${name}: cores kept busy by two threads`, busy, '');
}

report('η/s at λ = 10', await medianSeconds(() => shearViscosity({ lambda: 10 }), 1), 's');
