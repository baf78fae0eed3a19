// What the network sees of the analysed cell, and of each of its rays.
import { allocate, amplitudes, harmonics, momentAtRest } from './buffers';
import { FAINT, FARTHEST, HARDNESS, NARROWEST, ONSET, PLACE, SIZE } from './constants';
import { THERMAL_ROOT, WIDTH } from './constants';
import { distance2, energyDistance2 } from './harmonics';
import { Layer } from './layers';
import { BANDS, CELL_INPUTS, DEGREE_OF, ENERGY, HARMONIC, HARMONICS } from './layout';
import { NUMBER, P2, RAY_INPUTS } from './layout';
import { measureSpread, remoteness } from './narrowness';
import { add, HALF, mul, put, ROW, rowAt, splat, sub } from './simd';

/** A row for each input, and one for the padding of `quadrupole`. */
export const cellInputs = allocate(ROW * (CELL_INPUTS + RAY_INPUTS + 1));
export const rayInputs = rowAt(cellInputs, CELL_INPUTS);

/** From a ray's harmonics to its last inputs: the energy, hardness and width of the band l = 2. */
const quadrupole = new Layer(HARMONICS, 3);
quadrupole.rows = rowAt(rayInputs, 4);
/** The harmonics before the first of that band. */
const DIPOLES = 2;

/** What brings a small departure from equilibrium to order one. */
export function zoom(): f64 {
  return Math.sqrt((1 + distance2) / (ONSET + distance2));
}

/** A harmonic's energy, hardness and width are far less alike than its three moments. */
function hardnessOf(harmonic: i32): f64 {
  return amplitudes.at(harmonic, ENERGY) - amplitudes.at(harmonic, NUMBER);
}

function widthOf(harmonic: i32): f64 {
  const outer = amplitudes.at(harmonic, NUMBER) + amplitudes.at(harmonic, P2);
  return outer - 2 * amplitudes.at(harmonic, ENERGY);
}

/** The root mean square of the energy in one band. */
function sizeOf(degree: i32): f64 {
  let power: f64 = 0;
  for (let harmonic = 1; harmonic <= harmonics; harmonic++) {
    const amplitude = amplitudes.at(harmonic, ENERGY);
    if (unchecked(DEGREE_OF[harmonic]) == degree) power += amplitude * amplitude;
  }
  return Math.sqrt(power);
}

/** The layer reads up to the last harmonic with l = 2, and gives the others the weight 0. */
function prepareQuadrupole(factor: f64): void {
  let last = harmonics;
  while (unchecked(DEGREE_OF[last]) != 2) last--;
  quadrupole.inputs = last - DIPOLES;
  for (let input = 1, harmonic = 1 + DIPOLES; harmonic <= last; input++, harmonic++) {
    const scale = unchecked(DEGREE_OF[harmonic]) == 2 ? factor : 0;
    quadrupole.setWeight(input, 0, scale * amplitudes.at(harmonic, ENERGY));
    quadrupole.setWeight(input, 1, scale * HARDNESS * hardnessOf(harmonic));
    quadrupole.setWeight(input, 2, scale * WIDTH * widthOf(harmonic));
  }
}

function putCellInput(input: i32, value: f64): void {
  put(cellInputs, input, splat(value));
  put(cellInputs + HALF, input, splat(value));
}

/** Fills `cellInputs`, and prepares all that the rays' own inputs share. */
export function encodeCell(): void {
  const scale = zoom();
  putCellInput(0, min<f64>(Math.log(ONSET + distance2) / 2, FARTHEST));
  putCellInput(1, scale * HARDNESS * hardnessOf(0));
  putCellInput(2, scale * WIDTH * widthOf(0));
  putCellInput(3, min<f64>(Math.log(1 + energyDistance2), NARROWEST));
  for (let degree = 2; degree < BANDS; degree++) putCellInput(2 + degree, scale * sizeOf(degree));
  prepareQuadrupole(scale);
  measureSpread();
}

/** 2(a − b)/(a + b), which is a logarithm of the ratio that stays within ±2. */
// @inline
function contrast(a: v128, b: v128, floor: f64, scale: f64): v128 {
  return f32x4.div(mul(sub(a, b), splat(2 * scale)), add(add(a, b), splat(floor)));
}

/** Fills `rayInputs` for one block. `scale` is the zoom. */
export function encodeBlock(block: usize, scale: f64): void {
  for (let half: usize = 0; half < ROW; half += HALF) {
    const number = momentAtRest(block + half, NUMBER);
    const energy = momentAtRest(block + half, ENERGY);
    const p2 = momentAtRest(block + half, P2);
    const root = f32x4.sqrt(f32x4.sqrt(add(energy, splat(FAINT))));
    const to = rayInputs + half;
    put(to, 0, mul(sub(root, splat(THERMAL_ROOT)), splat(scale * SIZE)));
    put(to, 1, contrast(energy, number, FAINT, scale * HARDNESS));
    put(to, 2, contrast(mul(number, p2), mul(energy, energy), FAINT * FAINT, scale * WIDTH));
    put(to, 3, contrast(remoteness(block + half), splat(1), 0, scale * PLACE));
  }
  quadrupole.apply(rowAt(block, HARMONIC + DIPOLES));
}
