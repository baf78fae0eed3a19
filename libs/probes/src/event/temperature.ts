import type { Plasma } from '@ektlab/grids';
import { nearestSlice, sliceOfField, temperatureOf, type Lattice } from '@ektlab/transport';
import { sum } from 'd3-array';

/** In fm. An event that starts at τ = 0 counts with the temperature that its τe has then. */
const USUAL_START = 0.2;

/**
 * The temperature in GeV that sets the scale of an event's spectra: that of the mean first T^ττ at
 * mid-rapidity. The weight is its cube, which is about how the hardest probes go. It is NaN in a vacuum.
 */
export function firstTemperature(
  { lattice, energy }: { readonly lattice: Lattice; readonly energy: Float64Array },
  plasma: Plasma,
  isAtZero: boolean,
): number {
  const middle = sliceOfField(lattice, energy, nearestSlice(lattice));
  const mean = sum(middle, (own) => own ** 4) / sum(middle, (own) => own ** 3);
  return temperatureOf(plasma, isAtZero ? mean / USUAL_START : mean);
}
