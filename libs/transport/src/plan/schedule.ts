import { InputError } from '@ektlab/base';
import { HBAR_C } from '../fields/units.js';
import { TRANSPORT_DEFAULTS as DEFAULTS, type PlanOptions } from './options.js';
import type { WaveNumbers } from './structure.js';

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

/**
 * The `timeStep` where none is given, in hundredths. Two errors keep it near the default. That of a
 * wave grows with its `phase`. And the start relaxes in the first steps,
 * so those are no stiffer than the default lets any step be.
 */
export function timeStepOf({ times, rate }: Scales, phase: number): number {
  const forWaves = LONGEST_TIME_STEP / Math.max(phase, 1);
  const forStart = DEFAULTS.timeStep * Math.hypot(1, (4 * HBAR_C) / (rate * times[0]));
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
