import { usableCores } from '@ektlab/base';
import type { RunOutline } from '../collisions/collisions.js';
import { TENSOR_COMPONENTS } from '../fields/tensor.js';
import { temperatureOf } from '../fields/units.js';
import { createRayFan } from '../rays/rays.js';
import type { Start } from '../starts/spectrum.js';
import { GROUP } from '../streaming/cell-block.js';
import { assertEvent, assertOptions, assertPeak } from './checks.js';
import type { Layout } from './job.js';
import { assertFits, frameBytes, THREAD_BYTES } from './memory.js';
import type { InitialEvent, TransportOptions, TransportPlan } from './options.js';
import { scheduleOf, waveNumberOf, type Schedule } from './schedule.js';
import { windowOf } from './window.js';

const DEFAULT_SQUEEZE = 10;
/** Cells that start with less than this share of the largest T^ττ do not widen the window. */
const NEGLIGIBLE = 1e-12;
/** A tensor with less ∫ P_L/∫ T^ττ starts with the glasma's spectrum, and any other with a thermal one. */
const GLASMA_PRESSURE = 0.1;
/** A thread takes about as long to start as one channel takes for this many steps of a value. */
const LEAST_WORK_PER_THREAD = 1e7;

export interface Setup {
  readonly layout: Layout;
  readonly schedule: Schedule;
  readonly plan: TransportPlan;
}

export function energyOf(event: InitialEvent): Float64Array {
  return 'energy' in event ? event.energy : event.tensor.tt;
}

function startOf(event: InitialEvent, options: TransportOptions): Start {
  let { start = 'glasma' } = options;
  if ('tensor' in event) {
    const { tt, zz } = event.tensor;
    const excess = zz.reduce((sum, value, cell) => sum + value - GLASMA_PRESSURE * tt[cell], 0);
    start = excess < 0 ? 'glasma' : 'thermal';
  }
  return { name: start, squeeze: start === 'thermal' ? 1 : (options.squeeze ?? DEFAULT_SQUEEZE) };
}

function outlineOf(event: InitialEvent, options: TransportOptions, peak: number): RunOutline {
  const { times, geometry = 'bjorken', azimuths = 24, polarStep = 0.5 } = options;
  const [from, to] = [times[0], times[times.length - 1]];
  const start = startOf(event, options);
  const squeeze = 'tensor' in event ? DEFAULT_SQUEEZE : start.squeeze;
  const fan = createRayFan({ geometry, from, to, squeeze, azimuths, polarStep });
  return { fan, start, from, to, hottest: temperatureOf(peak) };
}

/** An odd number of groups spreads over the cache's sets. It must not depend on the threads. */
function blockCells(places: number, slow: boolean): number {
  return GROUP * (slow ? 1 : Math.min(Math.floor(places / GROUP / 32), 63) | 1);
}

/** Checks the input, and works out all that is fixed before the first step. */
export function setUp(event: InitialEvent, options: TransportOptions): Setup {
  assertOptions(options);
  assertEvent(event, options);
  const { times, collisions, periodic = false, timeStep = 0.1 } = options;
  const { powers, slow = false } = collisions;
  const { lattice } = event;
  const energy = energyOf(event);
  const peak = energy.reduce((most, value) => Math.max(most, value), 0);
  assertPeak(peak);

  const run = outlineOf(event, options, peak);
  const window = windowOf(lattice, energy, NEGLIGIBLE * peak, run.to - run.from, periodic);
  const fields = 'tensor' in event ? [energy, event.tensor.tx, event.tensor.ty] : [energy];
  const schedule = scheduleOf({
    geometry: run.fan.geometry,
    times,
    timeStep,
    waveNumber: waveNumberOf(lattice, fields, periodic),
    rate: collisions.rate * run.hottest,
  });

  const rays = run.fan.w.length * run.fan.azimuths;
  const places = window.pitch * window.height;
  const block = blockCells(places, slow);
  const work = places * rays * powers.length ** 3 * (schedule.steps + times.length);
  const worthwhile = Math.min(Math.ceil(work / LEAST_WORK_PER_THREAD), Math.ceil(places / block));
  const workers = Math.min(options.workers ?? usableCores(), worthwhile);
  const bytes =
    frameBytes(lattice, times.length) +
    places * (4 * rays * powers.length + 8 * TENSOR_COMPONENTS.length) +
    workers * (THREAD_BYTES + 4 * places + 4 * block * rays * powers.length);
  const name = `A run on ${lattice.nx} × ${lattice.ny} cells with ${rays} rays`;
  assertFits(name, bytes, options.memoryLimit);

  return {
    layout: { run, lattice, window, periodic, powers, peak, block, fromTensor: 'tensor' in event },
    schedule,
    plan: { rays, steps: schedule.steps, bytes, workers },
  };
}

/** The size of a run, without running it. It refuses all that `transport` would. */
export function planTransport(event: InitialEvent, options: TransportOptions): TransportPlan {
  return setUp(event, options).plan;
}
