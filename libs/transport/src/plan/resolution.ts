// Too few azimuths break the ring of a hot spot into beads, and too few rings break it into circles.
// Long shifts treat a rough event otherwise than short ones. Collisions only blur all three, so each
// is chosen by free streaming with more and more of it, until T^μν no longer changes.
import { percent } from '@ektlab/base';
import type { InitialEvent } from '../fields/event.js';
import { landauFlow } from '../fields/landau.js';
import { cellCount } from '../fields/lattice.js';
import { tensorAt, type TensorField } from '../fields/tensor.js';
import { fanOf, type Draft } from './draft.js';
import type { Resolution } from './options.js';
import { layOut } from './resources.js';
import { differenceOf, flightsOf, runTrial, type Trial } from './trial.js';

/** Each is a third more than the last at least, so that their difference tells the error even where it falls slowly. */
const AZIMUTHS = [12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768];
/** Collisions need the first of these, even in a uniform event. */
const POLAR_STEPS = [0.5, 0.35, 0.25, 0.18, 0.125, 0.09, 0.0625, 0.045, 0.03];
const SHIFTS = [1, 2, 4, 8, 16, 32, 64];
/** What the next finer choice may change of T^μν, over the range of T^ττ. */
const TOLERANCE = 0.0015;
/** Enough to judge the rings and the shifts by. Beads make their errors seem larger, if anything. */
const TRIAL_AZIMUTHS = { rings: 24, shifts: 48 };

/**
 * The azimuths for the equilibrium of a cell that starts with a speed v, whose harmonics fall as
 * exp(−n acosh(1/v)). The densest cell gets six digits, and one with 0.5% of its energy none.
 */
function azimuthsForFlow(event: InitialEvent, peak: number): number {
  if (!('tensor' in event)) return 0;
  return event.tensor.tt.reduce((most, energy, cell) => {
    const weight = 1 - Math.log(energy / peak) / Math.log(0.005);
    if (!(weight > 0)) return most;
    const { ut, ux, uy } = landauFlow(tensorAt(event.tensor, cell));
    const speed = Math.min(Math.hypot(ux, uy) / ut, 0.97);
    return Math.max(most, 2 + (14 * weight) / Math.acosh(1 / speed));
  }, 0);
}

/** Chooses what the options leave open, and warns where even the finest choice falls short. */
export async function chooseResolution(
  draft: Draft,
): Promise<Pick<Resolution, 'azimuths' | 'polarStep' | 'shifts'> & { warnings: string[] }> {
  const { event, axes, peak, period, schedule, options } = draft;
  const flights = flightsOf(draft);
  const warnings: string[] = [];

  /** The first choice that the next one confirms, or else the last. */
  async function choose(
    name: string,
    choices: readonly number[],
    trialOf: (choice: number) => Trial,
  ): Promise<number> {
    if (flights.length === 0 || cellCount(axes) === 1) return choices[0];
    let coarse: TensorField[] = [];
    let error = Infinity;
    for (const [at, choice] of choices.entries()) {
      const trial = trialOf(choice);
      options.onTrial?.(`${name === 'rings' ? trial.fan.w.length : choice} ${name}`);
      const fine = await runTrial(draft, trial);
      error = Math.max(...coarse.map((tensor, time) => differenceOf(tensor, fine[time])));
      if (at > 0 && error <= TOLERANCE) return choices[at - 1];
      coarse = fine;
    }
    warnings.push(
      `The event is too sharp for its times: even the most ${name} leave an error of up to ${percent(error)} of the peak. End sooner, or smooth the event.`,
    );
    return choices[choices.length - 1];
  }

  const least = Math.max(azimuthsForFlow(event, peak), options.collisions.leastAzimuths ?? 0);
  // The one ring that flies farthest. Its weight is arbitrary.
  const onEquator = (azimuths: number, shifts: number): Trial => ({
    fan: { geometry: period.geometry, azimuths, w: [0], dw: [1] },
    flights,
    shifts,
  });
  const enough = AZIMUTHS.filter((count) => count >= least);
  // A run that cannot fit even with the fewest rays is refused before any trial.
  const fewest = {
    azimuths: options.azimuths ?? enough[0],
    polarStep: options.polarStep ?? POLAR_STEPS[0],
  };
  layOut(draft, options.collisions, {
    fan: fanOf(draft, fewest),
    shifts: 1,
    steps: schedule.steps,
  });

  const azimuths =
    options.azimuths ?? (await choose('azimuths', enough, (count) => onEquator(count, 1)));
  const inOneFlight = (polarStep: number): Trial => ({
    fan: fanOf(draft, { azimuths: Math.min(azimuths, TRIAL_AZIMUTHS.rings), polarStep }),
    flights: flights.map((ends) => ends.slice(-1)),
    shifts: 1,
  });
  const polarStep = options.polarStep ?? (await choose('rings', POLAR_STEPS, inOneFlight));
  // Without collisions there are no steps to be independent of, and one long shift is the best.
  const few = Math.min(azimuths, TRIAL_AZIMUTHS.shifts);
  const shifts =
    options.shifts ??
    (schedule.steps === 0 ? 1 : await choose('shifts', SHIFTS, (count) => onEquator(few, count)));
  return { azimuths, polarStep, shifts, warnings };
}
