// The ways in which a state lies outside an ensemble's range, each as a clause that names its quantity.
import { rounded } from '@ektlab/base';
import type { Grid } from '@ektlab/grids';
import { theoryOf } from '../family/model.js';
import { describeState, titleOf, type StateDescription } from '../state/descriptors.js';
import { finalEquilibrium } from '../state/final-equilibrium.js';
import { distanceFromData } from '../state/neighbourhood.js';
import { descriptorsOutside, endsOf } from '../state/training-range.js';
import type { EnsembleManifest } from './manifest.js';

/** Past this speed the cutoffs, which are not covariant, move by more than a third. */
const FASTEST_FLOW = 0.3;

/** For those quantities of the range that are known. */
export function boxFaults(manifest: EnsembleManifest, state: Partial<StateDescription>): string[] {
  const { range } = manifest;
  const hasQuarks = theoryOf(manifest).nf > 0;
  return descriptorsOutside(range, state).map((name) => {
    const [value, low, high] = [state[name] ?? NaN, ...endsOf(range, name)].map((each) =>
      rounded(each, 3),
    );
    return `${titleOf(name, hasQuarks)} is ${value}, where the range is ${low} to ${high}`;
  });
}

/** For a state that the ensemble is to start from. */
export function rangeFaults(manifest: EnsembleManifest, grid: Grid, f: Float64Array): string[] {
  const equilibrium = finalEquilibrium(grid, f);
  const faults = boxFaults(manifest, describeState(grid, f, equilibrium));
  const speed = Math.hypot(...equilibrium.velocity);
  if (speed > FASTEST_FLOW) {
    faults.push(
      `its speed is ${rounded(speed, 3)} c, where the most is ${FASTEST_FLOW} c (give it in its rest frame)`,
    );
  }
  const { neighbourhood } = manifest;
  if (!neighbourhood) return faults;
  const distance = distanceFromData(neighbourhood, manifest.grid, grid, f);
  const fault = `its distance from the training data is ${rounded(distance, 3)}, where the most is ${neighbourhood.radius}`;
  return distance <= neighbourhood.radius ? faults : [...faults, fault];
}

export function describeFaults(faults: readonly string[], subject = 'The state lies'): string {
  return `${subject} outside the model's training range: ${faults.join('; ')}.`;
}
