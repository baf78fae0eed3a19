import { fastestRate } from '../collisions/pacing.js';
import { energyOf, staysEven, type InitialEvent } from '../fields/event.js';
import { axesOf, type Lattice } from '../fields/lattice.js';
import { rangeOf } from '../fields/statistics.js';
import { componentsOf, type TensorField } from '../fields/tensor.js';
import { temperatureOf } from '../fields/units.js';
import { LEAST_LONGITUDINAL } from '../starts/directions.js';
import type { Layout } from '../state/layout.js';
import { assertEvent, assertPeak, cutOffWarnings } from './checks.js';
import { fanOf, type Draft } from './draft.js';
import { flowNeedsOf } from './flow.js';
import { assertLatticeFits } from './memory.js';
import {
  joinedAxes,
  keepsLattice,
  TRANSPORT_DEFAULTS as DEFAULTS,
  type PlanOptions,
  type Resolution,
} from './options.js';
import { grownEvent, grownLattice, growthOf, reachableWindow } from './reach.js';
import { chooseResolution } from './resolution.js';
import { layOut } from './resources.js';
import { scheduleOf, timeStepOf } from './schedule.js';
import { startOf } from './start.js';
import { phaseOf, waveNumbersOf } from './structure.js';
import { firstCollisions, reachFromZero, startsAtZero, takenOver } from './take-over.js';

/** A cell with less than this share of the peak asks for no further rings. */
const FAINT = 0.002;

/** All that is fixed before the first step. A run from τ = 0 has its event and its first time as of the take-over. */
export interface TransportPlan extends Draft {
  /** The event before its lattice grew. */
  readonly given: InitialEvent;
  /** That of the given event, or a larger one around it. */
  readonly lattice: Lattice;
  readonly resolution: Resolution;
  readonly layout: Layout;
  /** Of an event that is cut off or loses its quarks, and of a resolution that could not be reached. */
  readonly warnings: readonly string[];
  readonly bytes: number;
  readonly workers: number;
}

/** The ξ that the rings must resolve, for the flattest cell that matters. P_L/T^ττ is about 1/ξ². */
function squeezeOf({ tt, zz }: TensorField, peak: number): number {
  const flattest = tt.reduce(
    (least, energy, cell) => (energy > FAINT * peak ? Math.min(least, zz[cell] / energy) : least),
    1,
  );
  return Math.max(0.7 / Math.sqrt(Math.max(flattest, LEAST_LONGITUDINAL)), DEFAULTS.squeeze);
}

/** T^ττ and as much of T^τi as the event gives. */
function chargesOf(event: InitialEvent): Float64Array[] {
  if ('energy' in event) return [event.energy];
  return componentsOf(event.tensor).flatMap(([name, values]) => (name[0] === 't' ? [values] : []));
}

/** Works out the size and the resolution of a run. It refuses all that could not be run. */
export async function planTransport(
  initial: InitialEvent,
  asked: PlanOptions,
): Promise<TransportPlan> {
  assertEvent(initial, asked);
  const fromZero = startsAtZero(asked);
  const { given, options } = fromZero
    ? takenOver(initial, asked)
    : { given: initial, options: asked };
  const { times, collisions } = options;
  const joined = joinedAxes(options);
  const { geometry = DEFAULTS.geometry } = options;
  const givenAxes = axesOf(given.lattice, joined);
  const isEven = staysEven(given);
  const { peak } = rangeOf(energyOf(given));
  assertPeak(peak);

  const [from, to] = [times[0], times[times.length - 1]];
  const period = { geometry, from, to };
  const { plasma } = collisions;
  const { start, ...started } = startOf(given, options);
  const hottest = temperatureOf(plasma, peak);
  const waveNumbers = waveNumbersOf(given.lattice, givenAxes, chargesOf(given), geometry);
  const coolest = geometry === 'box' ? hottest : hottest * Math.cbrt(from / to);
  const rate = fastestRate(collisions, hottest, coolest) * hottest;
  const scales = { geometry, times, rate, ...waveNumbers };
  const phase = phaseOf(given, options, waveNumbers);
  const { timeStep = timeStepOf(scales, phase) } = options;
  const schedule = scheduleOf(scales, timeStep);

  const isEarly = fromZero && times.length > 1;
  const reach = isEarly ? reachFromZero(period) : period;
  const growth = growthOf(given, keepsLattice(options) ? [] : givenAxes, reach);
  assertLatticeFits(grownLattice(given.lattice, growth), times.length, options.memoryLimit);
  const event = grownEvent(started.event, growth);
  const axes = axesOf(event.lattice, joined);
  const draft: Draft = {
    options,
    event,
    axes,
    window: reachableWindow(axes, energyOf(event), peak, reach, collisions),
    peak,
    period,
    outline: {
      plasma,
      start,
      from,
      to,
      hottest,
      ...(fromZero && firstCollisions(options, peak, from)),
    },
    squeeze: 'tensor' in given ? squeezeOf(given.tensor, peak) : start.squeeze,
    flow: flowNeedsOf(given, peak),
    isEven,
    phase,
    schedule,
  };

  const { warnings, ...chosen } = await chooseResolution(draft);
  const fan = fanOf(draft, chosen);
  const { steps } = schedule;
  return {
    ...draft,
    given,
    lattice: event.lattice,
    resolution: {
      ...chosen,
      rings: fan.w.length,
      timeStep,
      steps,
      ...(isEarly && { latticeFrom: from }),
      ...growth,
    },
    warnings: [
      ...started.warnings,
      ...cutOffWarnings(givenAxes, energyOf(given), peak, geometry),
      ...warnings,
    ],
    ...layOut(draft, collisions, { fan, shifts: chosen.shifts, steps }),
  };
}
