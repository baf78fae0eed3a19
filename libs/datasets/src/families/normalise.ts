import { InputError } from '@ektlab/base';
import {
  mapState,
  OCCUPANCY_FLOOR,
  radialMoment,
  restFrame,
  speciesParts,
  thermalState,
  toRestFrame,
  withoutMomentum,
  type Grid,
} from '@ektlab/grids';

/** Each value times its factor. Fermions' f/(1 − f) takes the factor, so that their f stays below 1. */
export function amplified(
  grid: Grid,
  f: Float64Array,
  factorAt: (node: number) => number,
): Float64Array {
  return mapState(grid, f, ({ statistics }, value, node) => {
    const scaled = value * factorAt(node);
    return statistics === 'bose' ? scaled : scaled / (1 - Math.min(value, 1) + scaled);
  });
}

const ENERGY_TOLERANCE = 1e-12;
/** Bosons need one step. For fermions, each leaves a share of the error that is about their mean f. */
const MOST_STEPS = 1000;

/**
 * `f` with the amplitude at which it holds `share` of the energy of equilibrium at T = 1. `mend` is
 * applied before each step, for a property that fermions lose when they are amplified.
 */
export function withEnergyShare(
  grid: Grid,
  f: Float64Array,
  share: number,
  mend = (state: Float64Array): Float64Array => state,
): Float64Array {
  const wanted = share * radialMoment(grid, thermalState(grid, 1), 1);
  let scaled = f;
  for (let step = 0; step < MOST_STEPS; step++) {
    const mended = mend(scaled);
    const factor = wanted / radialMoment(grid, mended, 1);
    if (!Number.isFinite(factor)) {
      throw new InputError(
        `A state has no particles between p = ${grid.p[0]} and ${grid.p.at(-1)}. ` +
          "Keep its family's centres within the grid, and its widths above the grid's spacing.",
      );
    }
    scaled = amplified(grid, mended, () => factor);
    if (Math.abs(radialMoment(grid, scaled, 1) - wanted) <= ENERGY_TOLERANCE * wanted)
      return scaled;
  }
  throw new InputError(
    "A state's quarks are too soft to hold its energy with f_q below 1. Give it more gluons.",
  );
}

/** Interpolation raises a species that is absent to a few times `OCCUPANCY_FLOOR`. */
const ABSENT_BELOW = 100 * OCCUPANCY_FLOOR;

/**
 * A state that is all but at rest, made positive, free of momentum and of unit temperature. Quarks
 * that are absent stay exactly so.
 */
export function normalise(grid: Grid, f: Float64Array): Float64Array {
  const scaled = withEnergyShare(grid, f, 1, (state) => withoutMomentum(grid, state));
  const positive = scaled.map((value) => Math.max(value, OCCUPANCY_FLOOR));
  const [, quarks] = speciesParts(grid, positive);
  if (quarks?.every((value) => value < ABSENT_BELOW)) quarks.fill(0);
  return positive;
}

/** Each pass leaves about a hundredth of the misalignment, which interpolation causes. */
const MOST_PASSES = 3;

/** The state in its oriented rest frame, with the amplitude that gives it unit temperature. */
export function settle(grid: Grid, state: Float64Array): Float64Array {
  let f = withEnergyShare(grid, state, 1);
  for (let pass = 0; pass < MOST_PASSES && grid.symmetry !== 'isotropic'; pass++) {
    const frame = restFrame(grid, f);
    // After the first pass, an axis that would flip or swap does so on the grid's aliasing alone,
    // and would do so for ever, blurring the state each time.
    const flips = frame.lorentz.some((row, i) => row[i] < 0.5);
    if (frame.isIdentity || (pass > 0 && flips)) break;
    f = withoutMomentum(grid, toRestFrame(grid, f, { ...frame, temperature: 1 }, grid));
  }
  return normalise(grid, f);
}
