// What a start that flows fast asks of the rays, so that they can describe its equilibrium.
import type { InitialEvent } from '../fields/event.js';
import { landauFlow } from '../fields/landau.js';
import { tensorAt } from '../fields/tensor.js';

/** A cell with this share of the peak asks for nothing. */
const FAINT = 0.005;
const MOST_SPEED = 0.97;

export interface FlowNeeds {
  /** The harmonics to resolve, about the beam and along it. */
  readonly azimuthal: number;
  readonly polar: number;
  /** The largest rapidity of the flow along the beam. */
  readonly rapidity: number;
}

/** At a speed v, they fall as exp(−n acosh(1/v)). A weight of 1 asks for six digits. */
function harmonicsAt(speed: number, weight: number): number {
  return 2 + (14 * weight) / Math.acosh(1 / Math.min(speed, MOST_SPEED));
}

export function flowNeedsOf(event: InitialEvent, peak: number): FlowNeeds {
  let [azimuthal, polar, rapidity] = [0, 0, 0];
  if (!('tensor' in event)) return { azimuthal, polar, rapidity };
  event.tensor.tt.forEach((energy, cell) => {
    if (!(energy > FAINT * peak)) return;
    const weight = 1 - Math.log(energy / peak) / Math.log(FAINT);
    const { ut, ux, uy, uz } = landauFlow(tensorAt(event.tensor, cell));
    // A boost along the beam changes no azimuth, so the speed is that in the frame with u^z = 0.
    const across = Math.sqrt((ux * ux + uy * uy) / (ut * ut - uz * uz));
    const along = Math.abs(uz) / ut;
    azimuthal = Math.max(azimuthal, harmonicsAt(across, weight));
    polar = Math.max(polar, harmonicsAt(along, weight));
    rapidity = Math.max(rapidity, Math.atanh(along));
  });
  return { azimuthal, polar, rapidity };
}
