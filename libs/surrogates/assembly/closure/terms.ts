// The linear rates and the correction to them, each as a sum over a ray's δ = G − 1 and its Y_lm.
// With the amplitudes a_lm, the linear rates are
//   −Σ_l A_l δ_l = −A_fine δ + Σ_lm (A_fine − A_l) a_lm Y_lm.
// With s = gate × (G for the energy + `BACKGROUND`), the correction is
//   s × own + Σ_lm ⟨s × sent_l Y_lm⟩ Y_lm + say × (Δ_fine δ + Σ_lm Δ_l a_lm Y_lm),
// where own and sent_l are the ray network's outputs, and the Δ are the cell network's.
import { allocate, channels, excess, harmonicsBelow, harmonicsIn } from './buffers';
import { MOST_LOG_PACE, LEAST_LOG_PACE } from './constants';
import { amplitudes, say, trust, zoom } from './harmonics';
import { BANDS, COLUMNS, FINE, Given, HARMONICS, RATE, SCRATCH, WEIGHT } from './layout';
import { runNetworks, tuning } from './networks';
import { multiply, project, ZEROS } from './products';
import { mul, splat } from './simd';
import { LINE, Product, tableOf, transform } from './tables';

/** The factor on all rates. */
export let pace: f64 = 1;

/** For each δ and each Y_lm, a row with its factors in the linear rates, and then in the correction. */
const WIDE = 2 * LINE;
const factors = memory.data(<i32>WIDE * (COLUMNS + HARMONICS), 64);

/** The ray network's last layer, with its biases as the first of its `units` rows. */
let last: usize = 0;
let lastLine: usize = 0;
let units = 0;
/** That layer as the cell network has tuned it. */
let tuned: usize = 0;
/** The bands that rays send to, a bit for each, and how many there are up to the highest. */
let sentBands = 0;
let sentBelow = 0;
/** What they send is linear in the last hidden layer, so this holds that layer's harmonics. */
let projected: usize = 0;

const ofAmplitudes = new Product();
const ofHidden = new Product();

/** Gives the address of its biases, which its weights follow. */
export function setLastLayer(inputs: i32, bands: i32): usize {
  units = 1 + inputs;
  sentBands = bands;
  sentBelow = 32 - clz(bands);
  lastLine = 4 * channels * (1 + popcnt(bands));
  tuned = allocate(lastLine * units);
  ofHidden.inputs = units;
  ofHidden.fromLine = 4 * (units + 3);
  ofHidden.matrixLine = lastLine;
  ofHidden.toLine = ofAmplitudes.toLine = WIDE;
  ofHidden.adds = true;
  ofAmplitudes.inputs = channels;
  projected = allocate(ofHidden.fromLine * (HARMONICS + 2));
  return (last = allocate(lastLine * units));
}

/** Copies some floats times a factor, and spoils up to three more. */
// @inline
function copyScaled(from: usize, bytes: usize, factor: f64, to: usize): void {
  let at: usize = 0;
  do v128.store(to + at, mul(v128.load(from + at), splat(factor)));
  while ((at += 16) < bytes);
}

function tuneLastLayer(): void {
  const gate = say / zoom;
  for (let unit = 0; unit < units; unit++) {
    const gain: f64 = unit ? load<f32>(tuning + 4 * (unit - 1)) : 0;
    copyScaled(last + lastLine * unit, lastLine, gate * (1 + gain), tuned + lastLine * unit);
  }
}

/** The factors of the harmonics of one band. `change` is its Δ. */
function setBand(degree: i32, change: usize): void {
  const below = harmonicsBelow(degree);
  const count = harmonicsIn(degree);
  const own = amplitudes + LINE * below;
  const linear = factors + WIDE * (channels + below);
  const correction = linear + 4 * channels;
  ofAmplitudes.matrixLine = LINE;
  ofAmplitudes.factor = 1;
  transform(ofAmplitudes, own, count, tableOf(Given.spared + degree), linear);
  ofAmplitudes.matrixLine = 4 * channels;
  ofAmplitudes.factor = <f32>say;
  transform(ofAmplitudes, own, count, change, correction);
  if (!(sentBands & (1 << degree))) return;
  const toBand = tuned + 4 * channels * popcnt(sentBands & ((2 << degree) - 1));
  ofHidden.factor = <f32>(degree ? trust : 1);
  transform(ofHidden, projected + ofHidden.fromLine * below, count, toBand, correction);
}

/**
 * Runs the networks on the analysed cell. Leaves s × own in `RATE`, and from `SCRATCH` on the linear
 * rates but for the surplus, and then the rest of the correction.
 */
export function placeTerms(): void {
  const hidden = runNetworks();
  tuneLastLayer();
  multiply(ZEROS, tuned, lastLine, hidden, units, RATE, channels);
  project(WEIGHT, harmonicsBelow(sentBelow), hidden, units, projected, ofHidden.fromLine);

  const asked = load<f32>(tuning + 4 * (units - 1));
  pace = Mathf.exp(<f32>say * max<f32>(<f32>LEAST_LOG_PACE, min<f32>(asked, <f32>MOST_LOG_PACE)));
  const changes = tuning + 4 * units;
  const bytes: usize = 4 * channels;
  for (let channel = 0; channel < channels; channel++) {
    const row = factors + WIDE * channel;
    copyScaled(tableOf(Given.fine) + LINE * channel, bytes, 1, row);
    copyScaled(changes + bytes * (channels * FINE + channel), bytes, say, row + bytes);
  }
  for (let degree = 0; degree < BANDS; degree++)
    setBand(degree, changes + bytes * channels * degree);
  multiply(ZEROS, factors, WIDE, excess, channels + harmonicsBelow(BANDS), SCRATCH, 2 * channels);
}
