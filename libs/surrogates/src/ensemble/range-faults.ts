// The ways in which a state lies outside an ensemble's range, each as a clause that names its quantity.
import { rounded } from '@ektlab/base';
import type { Grid } from '@ektlab/grids';
import { finalEquilibrium, type RelaxingState } from '../state/final-equilibrium.js';
import { distanceFromData } from '../state/neighbourhood.js';
import {
  describeState,
  DESCRIPTORS,
  descriptorsOutside,
  type StateDescription,
} from '../state/training-range.js';
import type { EnsembleManifest } from './manifest.js';

/** Past this speed the cutoffs, which are not covariant, move by more than a third. */
const FASTEST_FLOW = 0.3;

/** For those quantities of the range that are known. */
export function boxFaults({ range }: EnsembleManifest, state: Partial<StateDescription>): string[] {
  return descriptorsOutside(range, state).map(
    ([name, value]) =>
      `${DESCRIPTORS[name]} is ${rounded(value, 3)}, where the range is ` +
      range[name].map((value) => rounded(value, 3)).join(' to '),
  );
}

function speedFaults({ equilibrium }: RelaxingState): string[] {
  const speed = Math.hypot(...equilibrium.velocity);
  return speed > FASTEST_FLOW
    ? [
        `its speed is ${rounded(speed, 3)} c, where the most is ${FASTEST_FLOW} c (give it in its rest frame)`,
      ]
    : [];
}

function distanceFaults(manifest: EnsembleManifest, { grid, f }: RelaxingState): string[] {
  const { neighbourhood } = manifest;
  if (!neighbourhood) return [];
  const distance = distanceFromData(neighbourhood, manifest.grid, grid, f);
  if (distance <= neighbourhood.radius) return [];
  return [
    `its distance from the training data is ${rounded(distance, 3)}, where the most is ${neighbourhood.radius}`,
  ];
}

/** For a state that the ensemble is to start from. */
export function rangeFaults(manifest: EnsembleManifest, grid: Grid, f: Float64Array): string[] {
  const state = { grid, f, equilibrium: finalEquilibrium(grid, f) };
  return [
    ...boxFaults(manifest, describeState(grid, f, state.equilibrium)),
    ...speedFaults(state),
    ...distanceFaults(manifest, state),
  ];
}

export function describeFaults(faults: readonly string[], subject = 'The state lies'): string {
  return `${subject} outside the model's training range: ${faults.join('; ')}.`;
}
