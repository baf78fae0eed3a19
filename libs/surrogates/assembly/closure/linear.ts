// The kernel's own rates near equilibrium. With δ = G − 1 and its amplitudes a_lm, they are
//   −Σ_l A_l δ_l = −A_fine δ + Σ_lm (A_fine − A_l) a_lm Y_lm.
import { amplitudes, harmonics, matrixEntry } from './buffers';
import { Layer } from './layers';
import { CHANNELS, DEGREE_OF, ENERGY, EXCESS, FINE, HARMONICS, NUMBER } from './layout';
import { P2, SURPLUS } from './layout';
import { get, HALF, mad, put, ROW, rowAt, splat } from './simd';

/** From a ray's δ and Y_lm to its rates. The biases are the term with l = 0. */
const layer = new Layer(CHANNELS + HARMONICS, CHANNELS);

/** One channel of (A_fine − A_l) a_lm. */
function spared(harmonic: i32, channel: i32): f64 {
  const degree = unchecked(DEGREE_OF[harmonic]);
  let sum: f64 = 0;
  for (let other = 0; other < CHANNELS; other++) {
    const rate = matrixEntry(FINE, channel, other) - matrixEntry(degree, channel, other);
    sum += rate * amplitudes.at(harmonic, other);
  }
  return sum;
}

/** Takes in the amplitudes of the analysed cell. */
export function prepareLinearRates(): void {
  layer.inputs = CHANNELS + harmonics;
  for (let channel = 0; channel < CHANNELS; channel++) {
    layer.setWeight(0, channel, spared(0, channel));
    for (let other = 0; other < CHANNELS; other++) {
      layer.setWeight(1 + other, channel, -matrixEntry(FINE, channel, other));
    }
    for (let harmonic = 1; harmonic <= harmonics; harmonic++) {
      layer.setWeight(CHANNELS + harmonic, channel, spared(harmonic, channel));
    }
  }
}

/** Gives the address of a block's rates, with a row for each channel. */
export function linearRates(block: usize): usize {
  const rates = layer.apply(rowAt(block, EXCESS));
  // A hard ray's surplus decays as fast as a fine ripple in the occupancy would.
  const decay =
    matrixEntry(FINE, P2, NUMBER) + matrixEntry(FINE, P2, ENERGY) + matrixEntry(FINE, P2, P2);
  for (let half: usize = 0; half < ROW; half += HALF) {
    put(rates + half, P2, mad(get(rates + half, P2), splat(-decay), get(block + half, SURPLUS)));
  }
  return rates;
}
