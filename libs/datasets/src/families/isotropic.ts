import type { Random } from '@ektlab/base';
import { radialMoment, sampleOnGrid, thermalState, type Grid } from '@ektlab/grids';
import { boseEinstein, gaussian } from './forms.js';
import { withEnergyShare } from './normalise.js';
import { logUniform } from './range.js';
import type { FamilyOf } from './schema.js';

function peak(grid: Grid, centre: number, width: number): Float64Array {
  return sampleOnGrid(grid, (p) => gaussian(p, centre, width));
}

function add(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((value, node) => value + b[node]);
}

/** Negative somewhere if the dip is too narrow to take the peak's energy. */
export function drawPeakAndDip(
  family: FamilyOf<'peak-and-dip'>,
  grid: Grid,
  random: Random,
): Float64Array {
  const width = random.uniform(...family.width);
  const added = withEnergyShare(
    grid,
    peak(grid, random.uniform(...family.centre), width),
    logUniform(random, ...family.energy),
  );
  const raised = add(thermalState(grid, 1), added);
  const dip = peak(grid, random.uniform(...family.centre), width * random.uniform(0.3, 1));
  const removed = raised.map((value, node) => value * dip[node]);
  const depth = radialMoment(grid, added, 1) / radialMoment(grid, removed, 1);
  return raised.map((value, node) => value - depth * removed[node]);
}

export function drawPeaks(
  family: FamilyOf<'peaks' | 'perturbed-thermal'>,
  grid: Grid,
  random: Random,
): Float64Array {
  return Array.from({ length: random.integer(...family.count) }, () => {
    const shape = peak(grid, random.uniform(...family.centre), random.uniform(...family.width));
    return withEnergyShare(grid, shape, random.uniform(0.3, 1));
  }).reduce(add);
}

export function drawPerturbedThermal(
  family: FamilyOf<'perturbed-thermal'>,
  grid: Grid,
  random: Random,
): Float64Array {
  const alpha = random.uniform(...family.alpha);
  const inPeaks = random.uniform(...family.energy);
  const background = sampleOnGrid(grid, (p) => boseEinstein(alpha * p));
  return add(
    withEnergyShare(grid, background, 1 - inPeaks),
    withEnergyShare(grid, drawPeaks(family, grid, random), inPeaks),
  );
}
