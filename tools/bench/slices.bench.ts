// The speed and memory of transport on slices in η, with `rta` from 0.2 to 1.2 fm. Each case has a
// process of its own, for its peak memory. Times on one core are processor times, unless they are
// set against two cores.
import { isInputError } from '@ektlab/base';
import {
  coarseCellWarnings,
  planTransport,
  rtaCollisions,
  runPlan,
  sampleOnLattice,
  squareLattice,
  type InitialEvent,
  type TransportOptions,
} from '@ektlab/transport';
import { collisionOf, eventOf, lumps } from '@ektlab/transport/testing';
import { repeated, timed } from '../clock.js';
import { measureApart } from './processes.js';
import { report } from './report.js';
import { CELL_FM, latticeOf, leadCollision } from './transport-events.js';

const RTA = { times: [0.2, 1.2], collisions: rtaCollisions(0.16), workers: 1 };
/** For runs that are compared, and so must not choose their own resolution. */
const FIXED = { ...RTA, fixedGrid: true, azimuths: 12, polarStep: 0.5, shifts: 1 };
const FILLED = { ...FIXED, periodic: true };

interface Figures {
  readonly seconds: number;
  readonly wallSeconds: number;
  /** Processor time for each stored cell, ray and step. */
  readonly nanoseconds: number;
  readonly peakBytes: number;
  readonly estimatedBytes: number;
}

/** Plasma in every cell, on slices or without them. */
function filled(cells: number, slices?: number): InitialEvent {
  const lattice = slices ? latticeOf(cells, slices) : squareLattice(CELL_FM * cells, cells);
  const energyAt = (x: number, y: number, eta = 0): number =>
    (1 + lumps(x / 2, y / 2)) * (1 + 0.3 * Math.sin(eta + x / 4));
  return { lattice, energy: sampleOnLattice(lattice, energyAt) };
}

/** Small balls of plasma, each so many fm along the lattice's diagonal, and half as far in η. */
function balls(cells: number, slices: number, places: readonly number[]): InitialEvent {
  const lattice = latticeOf(cells, slices);
  const energyAt = (x: number, y: number, eta: number): number =>
    places.reduce((sum, at) => {
      const square = ((x - at) / 4) ** 2 + ((y - at) / 4) ** 2 + ((eta - at / 2) / 3) ** 2;
      return sum + 100 * Math.max(1 - square, 0) ** 3;
    }, 0);
  return { lattice, energy: sampleOnLattice(lattice, energyAt) };
}

const peakBytes = (): number => 1024 * process.resourceUsage().maxRSS;

/** All that the command does between reading an event and writing its result. */
async function measureRun(event: InitialEvent, options: TransportOptions): Promise<Figures> {
  const { value, seconds, wallSeconds } = await timed(async () => {
    const plan = await planTransport(event, options);
    if (!options.fixedGrid) await coarseCellWarnings(plan);
    await runPlan(plan);
    return plan;
  });
  const { rings, azimuths, steps } = value.resolution;
  const nanoseconds = (1e9 * seconds) / (value.window.places * rings * azimuths * steps);
  return { seconds, wallSeconds, nanoseconds, peakBytes: peakBytes(), estimatedBytes: value.bytes };
}

/** A short run counts by its best round, since the first ones compile its code. */
async function measureBest(event: InitialEvent, options: TransportOptions): Promise<Figures> {
  const rounds = await repeated(5, () => measureRun(event, options));
  return rounds.reduce((best, next) => (next.seconds < best.seconds ? next : best));
}

async function measureRefusal(): Promise<Pick<Figures, 'wallSeconds' | 'peakBytes'>> {
  const event = leadCollision(120, 41);
  const options = { ...RTA, collisions: rtaCollisions(0.16, 3), memoryLimit: 1e9 };
  const { value, wallSeconds } = await timed(() =>
    planTransport(event, options).then(() => false, isInputError),
  );
  if (!value) throw new Error('A run that needs over 1 GB was not refused.');
  return { wallSeconds, peakBytes: peakBytes() };
}

const CASES = {
  lead: (workers: number) => measureRun(leadCollision(120, 41), { ...RTA, workers }),
  leadPlane: () => measureBest(eventOf(CELL_FM * 120, [120, 120], collisionOf(0)), FIXED),
  filled: (cells: number, slices: number) => measureRun(filled(cells, slices), FILLED),
  filledPlane: () => measureBest(filled(120), FILLED),
  balls: (cells: number, slices: number, ...places: number[]) =>
    measureRun(balls(cells, slices, places), FIXED),
  refusal: measureRefusal,
} satisfies Record<string, (...sizes: number[]) => unknown>;

function measure(name: keyof typeof CASES, ...sizes: number[]): Figures {
  return measureApart<Figures>('slices.bench.ts', [name, ...sizes]);
}

function compareCost(name: string, sliced: Figures, plane: Figures): void {
  report(`${name}: time for a cell, ray and step`, sliced.nanoseconds, 'ns');
  const ratio = sliced.nanoseconds / plane.nanoseconds;
  report('The same ÷ that in 2+1D', ratio, 'times', { atMost: 1.5 });
}

function reportLeadCollision(): void {
  const name = 'A lead collision on 120 × 120 × 41';
  const [two, one] = [2, 1].map((workers) => measure('lead', workers));
  report(`${name}: time on two cores`, two.wallSeconds, 's', { atMost: 120 });
  report('The same: two cores ÷ one', one.wallSeconds / two.wallSeconds, 'times', { atLeast: 1.7 });
  report('The same: peak memory', two.peakBytes / 1e9, 'GB', { atMost: 4 });
  const error = Math.abs(two.estimatedBytes / two.peakBytes - 1);
  report('The same: error of the estimate of memory', 100 * error, '%', { atMost: 10 });
  compareCost(name, one, measure('leadPlane'));
}

function reportScaling(): void {
  const [small, middle, large] = [
    [64, 8],
    [64, 24],
    [96, 32],
  ].map(([cells, slices]) => ({ cells: cells ** 2 * slices, ...measure('filled', cells, slices) }));
  compareCost('A filled lattice of 96 × 96 × 32', large, measure('filledPlane'));
  const time = large.nanoseconds / small.nanoseconds;
  report('Time for a cell, ray and step, with 9 times the cells', time, 'times', { atMost: 1.3 });
  const slope = (from: typeof small, to: typeof small): number =>
    (to.peakBytes - from.peakBytes) / (to.cells - from.cells);
  report('Memory for a further cell', slope(middle, large), 'bytes');
  const growth = slope(middle, large) / slope(small, middle);
  report('The same ÷ that on a third of the cells', growth, 'times', { atMost: 1.3 });
}

function reportVacuum(): void {
  const [one, two] = [[0], [-8, 8]].map((places) => measure('balls', 160, 60, ...places));
  const tight = measure('balls', 72, 40, 0);
  report('A ball in 7.4 times the cells: time', one.seconds / tight.seconds, 'times');
  report('The same: memory', one.peakBytes / tight.peakBytes, 'times');
  const time = two.seconds / one.seconds;
  report('Two balls far apart ÷ one: time', time, 'times', { atMost: 2.3 });
  report('The same: memory', two.peakBytes / one.peakBytes, 'times', { atMost: 2.3 });
}

function reportRefusal(): void {
  const { wallSeconds, peakBytes } = measure('refusal');
  report('Refusing that collision with quarks in 1 GB: time', wallSeconds, 's', { atMost: 1 });
  report('The same: peak memory', peakBytes / 1e6, 'MB', { atMost: 250 });
}

const [name, ...sizes] = process.argv.slice(2);
if (name) {
  const run: (...sizes: number[]) => unknown = CASES[name as keyof typeof CASES];
  console.log(JSON.stringify(await run(...sizes.map(Number))));
} else {
  reportLeadCollision();
  reportRefusal();
  reportScaling();
  reportVacuum();
}
