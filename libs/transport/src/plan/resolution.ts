// Too few azimuths break the ring of a hot spot into beads, and too few rings break it into circles.
// Long shifts treat a rough event otherwise than short ones. Collisions only blur all three, so each
// is chosen by free streaming with more and more of it, until T^μν no longer changes.
import { percent } from '@ektlab/base';
import { cellCount, varying } from '../fields/lattice.js';
import type { TensorField } from '../fields/tensor.js';
import { cutsOf } from './cuts.js';
import { fanOf, type Draft } from './draft.js';
import type { Resolution } from './options.js';
import { layOut } from './resources.js';
import { isLargePlane } from './structure.js';
import { blurred, createTrials, differenceOf, flightsOf, type Trial } from './trial.js';

/** Each is a third more than the last at least, so that their difference tells the error even where it falls slowly. */
const AZIMUTHS = [12, 16, 24, 32, 48, 64, 96, 128, 192, 256, 384, 512, 768];
/** Collisions need the first of these, even in a uniform event. */
const POLAR_STEPS = [0.5, 0.35, 0.25, 0.18, 0.125, 0.09, 0.0625, 0.045, 0.03];
/** Comes before them for approximate collisions. It costs an expanding plasma at rest under 0.05%. */
const COARSE_POLAR_STEP = 0.65;
/** Beyond this phase the plasma flows too fast for it. Trials cannot tell, as only collisions fill the outer rings. */
const COARSE_PHASE = 1.4;
/**
 * Approximate collisions need more azimuths than streaming does, once the plasma flows. In a slab all
 * cells flow along one axis, so their errors in the anisotropy add up.
 */
const FOR_FLOW = { perPhase: 9, most: 32, slabOrBox: 16 };
const SHIFTS = [1, 2, 4, 8, 16, 32, 64];
/** What the next finer choice may change of T^μν, over the range of T^ττ. */
const TOLERANCE = 0.0015;
/** Enough to judge the rings and the shifts by. Beads make their errors seem larger, if anything. */
const TRIAL_AZIMUTHS = { rings: 24, shifts: 48 };
/** In a box, the rings resolve this many harmonics along z, over the polar step. */
const POLAR_HARMONICS = 12;

function azimuthsForFlow({ axes, period, phase, options }: Draft): number {
  if (!options.collisions.approximate) return 0;
  if (period.geometry === 'box') return FOR_FLOW.slabOrBox;
  const isSlab = varying(axes.slice(0, 2)).length === 1;
  return Math.max(
    Math.min(FOR_FLOW.perPhase * phase, FOR_FLOW.most),
    isSlab ? FOR_FLOW.slabOrBox : 0,
  );
}

/** Those that will do for the collisions and for the start's flow, from the coarsest on. */
function polarStepsOf({ flow, period, phase }: Draft): readonly number[] {
  if (period.geometry === 'box') {
    return POLAR_STEPS.filter((step) => step * flow.polar <= POLAR_HARMONICS);
  }
  const isSlow = Math.max(flow.azimuthal, flow.polar) <= AZIMUTHS[0];
  return phase <= COARSE_PHASE && isSlow ? [COARSE_POLAR_STEP, ...POLAR_STEPS] : POLAR_STEPS;
}

/** Chooses what the options leave open, and warns where even the finest choice falls short. */
export async function chooseResolution(
  draft: Draft,
): Promise<Pick<Resolution, 'azimuths' | 'polarStep' | 'shifts'> & { warnings: string[] }> {
  const { flow, period, schedule, options } = draft;
  const warnings: string[] = [];
  const runTrial = createTrials();

  /** The first choice that the next one confirms in each of the cuts, or else the last. */
  async function choose(
    name: string,
    choices: readonly number[],
    cuts: readonly Draft[],
    trialOf: (choice: number, cut: Draft) => Trial,
    mayBlur: (choice: number, cut: Draft) => boolean = () => false,
  ): Promise<number> {
    let chosen = 0;
    for (const cut of cuts) {
      if (flightsOf(cut).length === 0 || cellCount(cut.axes) === 1) continue;
      let coarse: TensorField[] | undefined;
      let error = Infinity;
      for (let at = chosen; at < choices.length && error > TOLERANCE; at++) {
        const trial = trialOf(choices[at], cut);
        options.onTrial?.(
          `${name === 'rings' ? fanOf(draft, { azimuths: 4, polarStep: choices[at] }).w.length : choices[at]} ${name}`,
        );
        const fine = await runTrial(cut, trial);
        if (coarse) {
          const isBlurred = mayBlur(choices[at - 1], cut);
          const errors = coarse.map((tensor, time) => {
            const end = trial.flights[time][trial.flights[time].length - 1];
            return differenceOf(
              isBlurred ? blurred(cut, tensor, fine[time], end) : tensor,
              fine[time],
            );
          });
          error = Math.max(...errors);
          chosen = at - 1;
        }
        coarse = fine;
      }
      if (error <= TOLERANCE) continue;
      warnings.push(
        `The event is too sharp for its times: even the most ${name} leave an error of up to ${percent(error)} of the peak. End sooner, or smooth the event.`,
      );
      return choices[choices.length - 1];
    }
    return choices[chosen];
  }

  const least = Math.max(
    flow.azimuthal,
    options.collisions.leastAzimuths ?? 0,
    azimuthsForFlow(draft),
  );
  const isBox = period.geometry === 'box';
  const fine = polarStepsOf(draft);
  const enough = AZIMUTHS.filter((count) => count >= least);
  // A run that cannot fit even with the fewest rays is refused before any trial.
  const fewest = {
    azimuths: options.azimuths ?? enough[0],
    polarStep: options.polarStep ?? fine[0],
  };
  layOut(draft, options.collisions, {
    fan: fanOf(draft, fewest),
    shifts: 1,
    steps: schedule.steps,
  });

  const { planes, slabs } = cutsOf(draft);
  // The one ring that flies farthest. Its weight is arbitrary.
  const onEquator = (azimuths: number, shifts: number, cut: Draft): Trial => ({
    fan: { geometry: period.geometry, azimuths, w: [0], dw: [1] },
    flights: flightsOf(cut),
    shifts,
  });
  const mayBlurBeads = (count: number, cut: Draft): boolean =>
    count >= FOR_FLOW.most && isLargePlane(cut.event, options);
  const azimuths =
    options.azimuths ??
    (await choose(
      'azimuths',
      enough,
      planes,
      (count, cut) => onEquator(count, 1, cut),
      mayBlurBeads,
    ));
  const inOneFlight = (polarStep: number, cut: Draft): Trial => ({
    fan: fanOf(cut, { azimuths: Math.min(azimuths, TRIAL_AZIMUTHS.rings), polarStep }),
    flights: flightsOf(cut).map((ends) => ends.slice(-1)),
    shifts: 1,
  });
  // The coarse step must pass as it is.
  const mayBlur = (polarStep: number, cut: Draft): boolean =>
    Boolean(options.collisions.approximate) &&
    polarStep < COARSE_POLAR_STEP &&
    planes.includes(cut);
  const polarStep =
    options.polarStep ?? (await choose('rings', fine, [...planes, ...slabs], inOneFlight, mayBlur));
  // The equator does not move along z, so a slab takes all rings. Along η, every shift is short.
  const inShifts = (shifts: number, cut: Draft): Trial =>
    planes.includes(cut)
      ? onEquator(Math.min(azimuths, TRIAL_AZIMUTHS.shifts), shifts, cut)
      : { fan: fanOf(cut, { azimuths: AZIMUTHS[0], polarStep }), flights: flightsOf(cut), shifts };
  // Without collisions there are no steps to be independent of, and one long shift is the best.
  const stepping = schedule.steps === 0 ? [] : [...planes, ...(isBox ? slabs : [])];
  const shifts = options.shifts ?? (await choose('shifts', SHIFTS, stepping, inShifts));
  return { azimuths, polarStep, shifts, warnings };
}
