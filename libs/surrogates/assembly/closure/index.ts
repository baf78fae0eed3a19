// Collisions in one cell, by the closure. docs/surrogate-method.md has the method.
import { gamma, temperature } from './frame';
import { energyDistance2, trust } from './harmonics';
import { Measure } from './layout';
import { examine } from './step';

export { deliver, receive, setRays, setShape } from './buffers';
export { amplitudes } from './harmonics';
export { addInput, addLayer } from './networks';
export { computeRates } from './rates';
export { collide } from './step';
export { given } from './tables';
export { setLastLayer } from './terms';

export const measures = memory.data(8 * Measure.count, 8);

/** Examines the cell that has been received, and fills `measures`. */
export function loadCell(): bool {
  const isFilled = examine();
  store<f64>(measures + 8 * Measure.temperature, temperature);
  store<f64>(measures + 8 * Measure.gamma, gamma);
  store<f64>(measures + 8 * Measure.energyDistance2, energyDistance2);
  store<f64>(measures + 8 * Measure.trust, trust);
  return isFilled;
}
