// The speed and memory of transport. Streaming and relaxation are set against the same algorithms in
// plain TypeScript. Times on one core are processor times. Each size of grid has a process of its
// own, for its peak memory. EKTLAB_OUTSIDE may name a folder with trento/0.dat.
import {
  createRayFan,
  raysAt,
  rtaCollisions,
  solverCollisions,
  transport,
  type CollisionModel,
  type InitialEvent,
  type TransportOptions,
} from '@ektlab/transport';
import {
  createPlainRelaxation,
  createPlainShifter,
  createShifter,
  wholeWindow,
  collisionOf,
  eventOf,
  largestDifference,
  lumps,
} from '@ektlab/transport/testing';
import { repeated, timed } from '../clock.js';
import { measureApart } from './processes.js';
import { report } from './report.js';
import { sampleEvent } from './transport-events.js';

const RTA = { times: [0.2, 1.2], collisions: rtaCollisions(0.16) };
/** For runs that are compared, and so must not choose their own resolution. */
const FIXED = { fixedGrid: true, azimuths: 24, polarStep: 0.5, shifts: 1 };
const SAME = { atMost: 1e-5 };

/** The least processor time of a call, over five rounds of `calls`. */
async function secondsPerCall(work: () => unknown, calls: number): Promise<number> {
  const rounds = await repeated(5, () => timed(() => void Array.from({ length: calls }, work)));
  return Math.min(...rounds.map(({ seconds }) => seconds)) / calls;
}

/** Each form changes a copy of `start` in place. */
async function compareForms(
  name: string,
  start: Float32Array,
  forms: ((values: Float32Array) => unknown)[],
  calls: number,
): Promise<void> {
  const results = forms.map(() => start.slice());
  const seconds: number[] = [];
  for (const [at, form] of forms.entries()) {
    const once = (): void => {
      results[at].set(start);
      form(results[at]);
    };
    seconds.push(await secondsPerCall(once, calls));
  }
  report(`${name}: time for each value`, (1e9 * seconds[0]) / start.length, 'ns');
  report(`${name}: plain TypeScript ÷ SIMD`, seconds[1] / seconds[0], 'times', { atLeast: 4 });
  const difference = largestDifference(results[0], results[1]) / Math.max(...results[1]);
  report(`${name}: largest difference, over the peak`, difference, '', SAME);
}

async function compareWithPlainForms(): Promise<void> {
  const field = Float32Array.from(eventOf(8, [120, 120], lumps).energy);
  const shifts = [createShifter, createPlainShifter].map((create) => {
    const shift = create(wholeWindow([120, 120]), 0)({ x: 0.4, y: -0.3, z: 0 });
    return (values: Float32Array) => shift(values, 1);
  });
  await compareForms('Streaming', field, shifts, 200);

  const span = { from: 0.2, to: 1.2 };
  const fan = createRayFan({
    geometry: 'bjorken',
    ...span,
    squeeze: 10,
    azimuths: 24,
    polarStep: 0.5,
  });
  const step = { index: 0, time: 0.8, duration: 0.07, rays: raysAt(fan, 0.8) };
  const start = { name: 'glasma', squeeze: 10 } as const;
  const run = { plasma: RTA.collisions.plasma, fan, ...span, start, hottest: 0.6 };
  const collide = await RTA.collisions.create(RTA.collisions.settings, run).prepare(step);
  const { x, z } = step.rays;
  const cell = Float32Array.from(
    x,
    (along, ray) => 30 / ((1 - 0.3 * along) ** 2 + z[ray] ** 2) ** 2,
  );
  const forms = [(values: Float32Array) => collide([values]), createPlainRelaxation(0.16, step)];
  await compareForms('Relaxation', cell, forms, 5000);
}

async function compareCores(
  name: string,
  event: InitialEvent,
  options: TransportOptions,
): Promise<void> {
  const [one, two]: number[][] = [[], []];
  // They take turns, and each keeps its best round.
  for (let round = 0; round < 3; round++) {
    one.push((await timed(() => transport(event, { ...options, workers: 1 }))).wallSeconds);
    two.push((await timed(() => transport(event, { ...options, workers: 2 }))).wallSeconds);
  }
  report(`${name}: time on one core`, Math.min(...one), 's');
  report(`${name}: two cores ÷ one`, Math.min(...one) / Math.min(...two), 'times', {
    atLeast: 1.5,
  });
}

async function compareVacuum(): Promise<void> {
  const energyAt = collisionOf(0);
  const secondsOf = async (event: InitialEvent): Promise<number> =>
    (await timed(() => transport(event, { ...RTA, ...FIXED, workers: 1 }))).seconds;
  const alone = await secondsOf(eventOf(24, [120, 120], energyAt));
  const padded = await secondsOf(eventOf(96, [480, 480], energyAt));
  const cost = (padded - alone) / 15 / alone;
  report('An empty cell around an event ÷ a cell of the event', cost, '', { atMost: 0.05 });
  const apart = await secondsOf(
    eventOf(48, [240, 240], (x, y) => energyAt(x + 12, y + 12) + energyAt(x - 12, y - 12)),
  );
  report('An empty cell between two events ÷ a cell of those', (apart - 2 * alone) / 2 / alone, '');
}

/** Prints the processor time and peak memory of a run that fills `cells`² cells. */
async function measureGrid(cells: number): Promise<void> {
  const event = eventOf(24, [cells, cells], (x, y) => 1 + lumps(x / 3, y / 3));
  const options = { ...RTA, ...FIXED, periodic: true, timeStep: 0.3, workers: 1 };
  await transport(eventOf(24, [48, 48], lumps), options);
  const { seconds } = await timed(() => transport(event, options));
  console.log(JSON.stringify({ seconds, megabytes: process.resourceUsage().maxRSS / 1024 }));
}

function compareGrids(): void {
  const [small, middle, large] = [128, 256, 512].map((cells) =>
    measureApart<Record<'seconds' | 'megabytes', number>>('transport.bench.ts', [cells]),
  );
  const growth = (large.megabytes - middle.megabytes) / (middle.megabytes - small.megabytes) / 4;
  report('Time for a cell, 512² ÷ 128²', large.seconds / small.seconds / 16, '', { atMost: 1.3 });
  report('Memory for a further cell, 256² to 512² ÷ 128² to 256²', growth, '', { atMost: 1.3 });
  report('512²: peak memory', large.megabytes, 'MB', { atMost: 4000 });
}

/** The gluons get the same relaxation time, and so the same steps. */
async function compareQuarks(event: InitialEvent): Promise<void> {
  async function secondsOf(collisions: CollisionModel): Promise<number> {
    const run = (): Promise<unknown> => transport(event, { ...RTA, collisions, workers: 1 });
    return Math.min(...(await repeated(3, () => timed(run))).map(({ seconds }) => seconds));
  }
  const gluons = await secondsOf(rtaCollisions(0.16 * (47.5 / 16) ** 0.25));
  report(
    'The same: three flavours ÷ gluons',
    (await secondsOf(rtaCollisions(0.16, 3))) / gluons,
    'times',
  );
}

async function measureSolver(): Promise<void> {
  const event = eventOf(6, [8, 8], lumps);
  const options = { ...FIXED, times: [0.5, 1], collisions: await solverCollisions() };
  let estimate = NaN;
  const onEstimate = (seconds: number): void => void (estimate = seconds);
  const one = await timed(() => transport(event, { ...options, workers: 1, onEstimate }));
  const { steps } = one.value.plan.resolution;
  const two = await timed(() => transport(event, { ...options, workers: 2 }));
  report('Solver on 8² cells: time for a cell and step', (1000 * one.seconds) / 64 / steps, 'ms');
  const collisions = await solverCollisions({ physics: { nf: 3 } });
  const quarks = await timed(() => transport(event, { ...options, collisions, workers: 1 }));
  report('Solver on 8² cells: three flavours ÷ gluons', quarks.seconds / one.seconds, 'times');
  report('Solver on 8² cells: its estimate ÷ the time taken', estimate / one.wallSeconds, '');
  report('Solver on 8² cells: two cores ÷ one', one.wallSeconds / two.wallSeconds, 'times', {
    atLeast: 1.5,
  });
}

if (process.argv[2]) await measureGrid(Number(process.argv[2]));
else {
  const { name, event } = await sampleEvent(0);
  const { wallSeconds } = await timed(() => transport(event, { ...RTA, workers: 2 }));
  report(`${name}, rta from 0.2 to 1.2 fm: time on two cores`, wallSeconds, 's', { atMost: 10 });
  report('The same: peak memory', process.resourceUsage().maxRSS / 1024, 'MB', { atMost: 500 });
  await compareQuarks(event);
  await compareWithPlainForms();
  await compareCores('The same event to 5 fm', event, { ...RTA, times: [0.2, 5] });
  await compareVacuum();
  compareGrids();
  await measureSolver();
}
