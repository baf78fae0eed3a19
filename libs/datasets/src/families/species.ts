// The forms of the families are those of bosons. A state with quarks takes one form for each species.
import { InputError, percent, type Random } from '@ektlab/base';
import {
  quarkShare,
  radialMoment,
  speciesGrids,
  speciesParts,
  thermalState,
  type Grid,
} from '@ektlab/grids';
import { amplified, settle, withEnergyShare } from './normalise.js';
import type { Range } from './range.js';

/** A state of gluons alone, of any amplitude and in any frame. */
export type Form = (gluons: Grid, random: Random) => Float64Array;

/** The share of the states with no quarks at all, if the range of their energy starts at 0. */
const WITHOUT_QUARKS = 0.4;
/** By default the gluons keep at least this much of their thermal share. */
const LEAST_GLUONS = 0.4;
/** Past this, a soft form would hold its energy only as a sharp Fermi sphere. */
const MOST_FUGACITY = 20;
const MOST_DRAWS = 300;

/** A form of quarks that holds `energy` times their thermal energy. */
function drawQuarks(
  form: Form,
  [gluons, quarks]: readonly Grid[],
  energy: number,
  random: Random,
): Float64Array | undefined {
  const wanted = energy * radialMoment(quarks, thermalState(quarks, 1), 1);
  for (let attempt = 0; attempt < MOST_DRAWS; attempt++) {
    // Fermions with the bosons' ξ, so that a thermal form stays thermal.
    const f = withEnergyShare(gluons, form(gluons, random), 1).map((g) => g / (1 + 2 * g));
    const fullest = amplified(quarks, f, () => MOST_FUGACITY);
    if (radialMoment(quarks, fullest, 1) >= wanted) return withEnergyShare(quarks, f, energy);
  }
  return undefined;
}

/** A state at rest and at unit temperature, whose quarks have a share of the energy within `shares`. */
export function drawSpecies(form: Form, grid: Grid, random: Random, shares?: Range): Float64Array {
  const grids = speciesGrids(grid);
  const gluons = form(grids[0], random);
  if (grids.length === 1) return settle(grid, gluons);

  const thermal = quarkShare(grid, thermalState(grid, 1));
  const [low, high] = shares ?? [0, 1 - LEAST_GLUONS * (1 - thermal)];
  const share = low === 0 && random.uniform() < WITHOUT_QUARKS ? 0 : random.uniform(low, high);
  const f = new Float64Array(grid.size);
  const [gluonPart, quarkPart] = speciesParts(grid, f);
  gluonPart.set(withEnergyShare(grids[0], gluons, (1 - share) / (1 - thermal)));
  const quarks = share > 0 ? drawQuarks(form, grids, share / thermal, random) : [];
  if (!quarks) {
    throw new InputError(
      `In ${MOST_DRAWS} draws, no form was hard enough for quarks to hold ${percent(share)} of the ` +
        "energy with f_q below 1. Lower the family's quarkShare, or raise its momenta.",
    );
  }
  quarkPart.set(quarks);
  return settle(grid, f);
}
