import type { Plasma } from '@ektlab/grids';
import { nearestSlice, sliceOfField, temperatureOf, type Lattice } from '@ektlab/transport';
import { sum } from 'd3-array';

/** In fm. An event that starts at τ = 0 counts with the temperature that its τe has then. */
const USUAL_START = 0.2;

/** ⟨p²⟩/⟨p⟩ over T of the usual glasma. A thermal start is softer, but its spectra are rebuilt as far. */
const HARDNESS_OVER_T = 6.2;

/**
 * The momentum in GeV that sets the scale of an event's spectra, from the mean first T^ττ at
 * mid-rapidity. The weight is its cube, which is about how the hardest probes go. It is NaN in a vacuum.
 */
export function eventHardness(
  { lattice, energy }: { readonly lattice: Lattice; readonly energy: Float64Array },
  plasma: Plasma,
  isAtZero: boolean,
): number {
  const middle = sliceOfField(lattice, energy, nearestSlice(lattice));
  const mean = sum(middle, (own) => own ** 4) / sum(middle, (own) => own ** 3);
  return HARDNESS_OVER_T * temperatureOf(plasma, isAtZero ? mean / USUAL_START : mean);
}
