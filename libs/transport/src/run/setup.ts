import { rangeOf } from '../fields/observables.js';
import type { TensorField } from '../fields/tensor.js';
import { temperatureOf } from '../fields/units.js';
import { createRayFan } from '../rays/rays.js';
import { LEAST_LONGITUDINAL } from '../starts/directions.js';
import type { Start } from '../starts/spectrum.js';
import { assertEvent, assertOptions, assertPeak } from './checks.js';
import { cellsToAdd, grownEvent, grownLattice } from './growth.js';
import type { Layout } from './job.js';
import { layoutOf, resourcesOf } from './layout.js';
import { assertLatticeFits } from './memory.js';
import {
  energyOf,
  type InitialEvent,
  type TransportOptions,
  type TransportPlan,
} from './options.js';
import { chooseResolution } from './resolution.js';
import { scheduleOf, waveNumberOf, type Schedule } from './schedule.js';

const DEFAULT_SQUEEZE = 10;
/** A tensor with less ∫ P_L/∫ T^ττ starts with the glasma's spectrum, and any other with a thermal one. */
const GLASMA_PRESSURE = 0.1;
/** A cell with less than this share of the peak asks for no further rings. */
const FAINT = 0.002;

export interface Setup {
  /** On the lattice of the run. */
  readonly event: InitialEvent;
  readonly layout: Layout;
  readonly schedule: Schedule;
  readonly plan: TransportPlan;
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

/** The ξ that the rings must resolve, for the flattest cell that matters. P_L/T^ττ is about 1/ξ². */
function squeezeOf({ tt, zz }: TensorField, peak: number): number {
  const flattest = tt.reduce(
    (least, energy, cell) => (energy > FAINT * peak ? Math.min(least, zz[cell] / energy) : least),
    1,
  );
  return Math.max(0.7 / Math.sqrt(Math.max(flattest, LEAST_LONGITUDINAL)), DEFAULT_SQUEEZE);
}

/** Checks the input, and works out all that is fixed before the first step. */
export async function setUp(given: InitialEvent, options: TransportOptions): Promise<Setup> {
  assertOptions(options);
  assertEvent(given, options);
  const { times, collisions, geometry = 'bjorken', periodic = false, timeStep = 0.1 } = options;
  const [from, to] = [times[0], times[times.length - 1]];
  const { peak } = rangeOf(energyOf(given));
  assertPeak(peak);
  const outline = { start: startOf(given, options), from, to, hottest: temperatureOf(peak) };

  const fluxes = 'tensor' in given ? [given.tensor.tx, given.tensor.ty] : [];
  const waveNumber = waveNumberOf(given.lattice, [energyOf(given), ...fluxes], periodic);
  const rate = collisions.rate * outline.hottest;
  const schedule = scheduleOf({ geometry, times, timeStep, waveNumber, rate });

  const addedCells = periodic || options.fixedGrid ? 0 : cellsToAdd(given, to - from);
  assertLatticeFits(grownLattice(given.lattice, addedCells), times.length, options.memoryLimit);
  const event = grownEvent(given, addedCells);

  const squeeze = 'tensor' in event ? squeezeOf(event.tensor, peak) : outline.start.squeeze;
  const rays = { geometry, from, to, squeeze };
  const { warnings, ...chosen } = await chooseResolution(
    { event, outline, schedule, options },
    rays,
  );
  const fan = createRayFan({ ...rays, ...chosen });
  const layout = layoutOf(event, { ...outline, fan }, collisions, {
    periodic,
    shifts: chosen.shifts,
  });
  const { steps } = schedule;
  const resolution = { ...chosen, rings: fan.w.length, timeStep, steps, addedCells };
  const plan = {
    lattice: event.lattice,
    resolution,
    warnings,
    ...resourcesOf(layout, steps, options),
  };
  return { event, layout, schedule, plan };
}

/** The size of a run, without running it. It refuses all that `transport` would. */
export async function planTransport(
  event: InitialEvent,
  options: TransportOptions,
): Promise<TransportPlan> {
  return (await setUp(event, options)).plan;
}
