import { InputError } from '@ektlab/base';
import { indexAlong, varying, type Axis, type Lattice } from '../fields/lattice.js';
import { sliceOfField, slicePlaces } from '../fields/slices.js';
import { ratio, total } from '../fields/statistics.js';
import { HBAR_C } from '../fields/units.js';
import type { Geometry } from '../rays/rays.js';
import { TRANSPORT_DEFAULTS as DEFAULTS, type PlanOptions } from './options.js';

interface WaveNumbers {
  /** k in 1/fm, along the axes that do not expand. */
  readonly waveNumber: number;
  /** Per unit of η, so that it adds this over τ to k. */
  readonly alongEta: number;
}

/** What the length of a step depends on. `rate` is the hottest cell's first collision rate, in GeV. */
interface Scales extends WaveNumbers, Required<Pick<PlanOptions, 'geometry' | 'times'>> {
  readonly rate: number;
}

export interface Schedule {
  /** For each of the times after the first, the bounds of the steps that lead up to it. */
  readonly intervals: readonly (readonly number[])[];
  readonly steps: number;
}

const MOST_STEPS = 100_000;
/** A step of more collision times than this would be more viscous than the collisions are. */
const MOST_STIFFNESS = 2;
/** Costs a large event about 0.1% of its peak. */
const LONGEST_TIME_STEP = 0.2;
const SAMPLES = 256;

/** The root mean square k of some fields, up to what the lattice resolves. Vacuum surrounds open edges. */
function waveNumberOf(allAxes: readonly Axis[], fields: readonly Float64Array[]): number {
  const axes = varying(allAxes);
  let [gradient, variance] = [0, 0];
  for (const field of fields) {
    const mean = axes.every(({ periodic }) => periodic) ? total(field) / field.length : 0;
    for (let cell = 0; cell < field.length; cell++) {
      variance += (field[cell] - mean) ** 2;
      for (const axis of axes) {
        const { cells, step, stride, periodic } = axis;
        const index = indexAlong(axis, cell);
        const beyond = periodic ? field[cell - index * stride] : 0;
        const next = index + 1 < cells ? field[cell + stride] : beyond;
        gradient += ((field[cell] - next) / step) ** 2;
        if (index === 0 && !periodic) gradient += (field[cell] / step) ** 2;
      }
    }
  }
  if (gradient === 0) return 0;
  return Math.min(Math.sqrt(gradient / variance), 1 / Math.min(...axes.map(({ step }) => step)));
}

/**
 * The same along η, of what differs from each column's mean. An end that cuts the event off does not
 * count, so an event that is uniform in η takes the steps of the boost-invariant one.
 */
function waveNumberAlong({ cells, step, stride }: Axis, fields: readonly Float64Array[]): number {
  let [gradient, variance] = [0, 0];
  for (const field of fields) {
    const means = new Float64Array(stride);
    for (let cell = 0; cell < field.length; cell++) means[cell % stride] += field[cell] / cells;
    for (let cell = 0; cell < field.length; cell++) {
      variance += (field[cell] - means[cell % stride]) ** 2;
      if (cell >= stride) gradient += (field[cell] - field[cell - stride]) ** 2;
    }
  }
  return Math.min(Math.sqrt(ratio(gradient, variance)), 1) / step;
}

export function waveNumbersOf(
  lattice: Lattice,
  axes: readonly Axis[],
  fields: readonly Float64Array[],
  geometry: Geometry,
): WaveNumbers {
  const [alongX, alongY, alongZ] = axes;
  if (geometry === 'box' || !alongZ) return { waveNumber: waveNumberOf(axes, fields), alongEta: 0 };
  const slices = fields.flatMap((field) =>
    slicePlaces(lattice).map((_, slice) => sliceOfField(lattice, field, slice)),
  );
  return {
    waveNumber: waveNumberOf([alongX, alongY], slices),
    alongEta: waveNumberAlong(alongZ, fields),
  };
}

/**
 * The `timeStep` for approximate collisions, in hundredths and never below the default. Two errors
 * limit it. That of a wave grows as the square of the step times the phase that it runs through. And
 * the start relaxes in the first steps, so those are no stiffer than the default lets any step be.
 */
export function coarseTimeStep({ geometry, times, waveNumber, alongEta, rate }: Scales): number {
  if (geometry === 'box' || rate === 0) return DEFAULTS.timeStep;
  const [from, to] = [times[0], times[times.length - 1]];
  const phase = Math.hypot(waveNumber * (to - from), alongEta * Math.log(to / from));
  const forWaves = LONGEST_TIME_STEP / Math.sqrt(Math.max(phase, 1));
  const forStart = DEFAULTS.timeStep * Math.hypot(1, (4 * HBAR_C) / (rate * from));
  return Math.max(Math.round(100 * Math.min(forWaves, forStart)) / 100, DEFAULTS.timeStep);
}

/**
 * Steps of `timeStep` over the root sum square of 1/τ, half of k and a quarter of the collision rate.
 * Whatever `timeStep` is, a step that is too stiff is shortened.
 */
export function scheduleOf(scales: Scales, timeStep: number): Schedule {
  const { geometry, times, waveNumber, alongEta, rate } = scales;
  const expands = geometry === 'bjorken';
  const rateAt = (time: number): number =>
    (rate / HBAR_C) * (expands ? Math.cbrt(times[0] / time) : 1);
  const density = (time: number): number =>
    Math.max(
      Math.hypot(
        expands ? Math.hypot(1, alongEta / 2) / time : 0,
        waveNumber / 2,
        rateAt(time) / 4,
      ) / timeStep,
      rateAt(time) / MOST_STIFFNESS,
    );

  let steps = 0;
  const intervals = times.slice(1).map((to, index) => {
    const from = times[index];
    if (rate === 0 || from === to) return [];
    const timeAt = (sample: number): number =>
      expands ? from * (to / from) ** (sample / SAMPLES) : from + ((to - from) * sample) / SAMPLES;
    const clock = [0];
    for (let sample = 0; sample < SAMPLES; sample++) {
      const width = timeAt(sample + 1) - timeAt(sample);
      clock.push(clock[sample] + width * density(timeAt(sample + 0.5)));
    }
    const count = Math.max(Math.ceil(clock[SAMPLES] - 1e-6), 1);
    if ((steps += count) > MOST_STEPS) {
      throw new InputError(
        `Reaching ${to} fm takes more than ${MOST_STEPS} steps. End sooner, or raise η/s or the time step, which is ${timeStep}.`,
      );
    }
    const bounds = [from];
    for (let step = 1, sample = 0; step <= count; step++) {
      const reading = (clock[SAMPLES] * step) / count;
      while (sample < SAMPLES - 1 && clock[sample + 1] < reading) sample++;
      const part = (reading - clock[sample]) / (clock[sample + 1] - clock[sample]);
      bounds.push(step === count ? to : timeAt(sample + part));
    }
    return bounds;
  });
  return { intervals, steps };
}
