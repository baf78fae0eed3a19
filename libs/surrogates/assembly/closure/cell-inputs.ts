// What the cell network sees of the analysed cell. Nothing here changes when the cell is turned.
import { channels, end, first, harmonicsBelow, next, seen } from './buffers';
import { FAINT, FARTHEST, SOFTEST, NARROWEST, ONSET, LEAST_MEAN } from './constants';
import { amplitudes, distance2, energyDistance2, trust, zoom } from './harmonics';
import { CellInput } from './input-names';
import { BANDS, CHANNELS, ENERGY, Given, HARMONICS, NUMBER, P2, Scalar, WEIGHT } from './layout';
import { add, atMost, div, get, mad, mul, splat, total } from './simd';
import { Spread, Weighing } from './spread';
import { entry, LINE, Product, scalar, tableOf, transform } from './tables';

/** For each harmonic, the whole plasma's energy, hardness and width, times the zoom. */
export const shapes = memory.data(<i32>LINE * HARMONICS, 64);
export enum Shape {
  energy,
  hardness,
  width,
}

const toShapes = new Product();
const spread = new Spread();
const pressure = new Spread();
const ofChannel = new Spread();
let isSpreadMeasured = false;
let isPressureMeasured = false;

/** The channel whose `mass` and `crowding` these are. */
let weighed = -1;
let mass: f64 = 0;
let crowding: f64 = 0;

/** Comes before any input of a cell, or of its rays. */
export function prepareInputs(): void {
  toShapes.inputs = channels;
  toShapes.factor = <f32>zoom;
  transform(toShapes, amplitudes, harmonicsBelow(BANDS), tableOf(Given.shapes), shapes);
  isSpreadMeasured = isPressureMeasured = false;
  weighed = -1;
}

export function spreadOfCell(): Spread {
  if (!isSpreadMeasured) spread.measure(Weighing.squaredEnergy);
  isSpreadMeasured = true;
  return spread;
}

export function pressureOfCell(): Spread {
  if (!isPressureMeasured) pressure.measure(Weighing.energy);
  isPressureMeasured = true;
  return pressure;
}

/** Stand-ins for ∫ p f and ∫ p² f², from a channel and the ratio of it to the next one. */
function weigh(channel: i32): void {
  if (channel == weighed) return;
  weighed = channel;
  const isHard = channel % CHANNELS == ENERGY;
  let masses = splat(0),
    crowdings = masses;
  let rays = first;
  do {
    const moment = seen(rays, channel);
    const higher = add(seen(rays, channel + 1), splat(FAINT));
    const ratio = atMost(div(add(moment, splat(FAINT)), higher), splat(SOFTEST));
    const term = mul(moment, ratio);
    const weighted = mul(term, get(rays, WEIGHT));
    masses = add(masses, weighted);
    crowdings = mad(crowdings, mul(weighted, term), isHard ? mul(mul(ratio, ratio), ratio) : ratio);
  } while ((rays = next(rays)) < end);
  mass = total(masses);
  crowding = total(crowdings);
}

/** The sum over a band of one column of `shapes` times one of `table`. */
function overBand(degree: i32, shape: Shape, table: usize, column: i32): f64 {
  let sum: f64 = 0;
  for (let at = harmonicsBelow(degree), last = harmonicsBelow(degree + 1); at < last; at++) {
    sum += entry(shapes, at, shape) * entry(table, at, column);
  }
  return sum;
}

function log(value: f64): f64 {
  return Mathf.log(<f32>value);
}

/** The logarithm of a quantity that is 1 in equilibrium, and may be 0. */
function level(value: f64): f64 {
  return zoom * log((max(value, 0) + LEAST_MEAN) / (1 + LEAST_MEAN));
}

function flatnessOf(measured: Spread): f64 {
  return log(max(27 * measured.determinant(), 1e-12)) / 2;
}

/** `channel` is the first of the input's species. */
export function cellInput(kind: CellInput, channel: i32): f64 {
  switch (kind) {
    case CellInput.distance:
      return min<f64>(log(ONSET + distance2) / 2, FARTHEST);
    case CellInput.hardness:
      return entry(shapes, 0, Shape.hardness);
    case CellInput.width:
      return entry(shapes, 0, Shape.width);
    case CellInput.narrowness:
      return min<f64>(log(1 + energyDistance2), NARROWEST);
    case CellInput.size2:
    case CellInput.size3:
    case CellInput.size4:
      return Math.sqrt(overBand(2 + kind - CellInput.size2, Shape.energy, shapes, Shape.energy));
    case CellInput.coupling:
      return scalar(Scalar.coupling);
    case CellInput.trust:
      return log(trust);
    case CellInput.power1:
      return overBand(1, Shape.hardness, shapes, Shape.hardness);
    case CellInput.power3:
      return overBand(3, Shape.energy, shapes, Shape.energy);
    case CellInput.hardness2:
      return overBand(2, Shape.energy, shapes, Shape.hardness);
    case CellInput.width2:
      return overBand(2, Shape.energy, shapes, Shape.width);
    case CellInput.flatness:
      return flatnessOf(spreadOfCell());
    case CellInput.elongation:
      return 3 * spreadOfCell().traceOfSquare() - 1;
    case CellInput.pressure:
      return flatnessOf(pressureOfCell());
    case CellInput.softPressure:
    case CellInput.hardPressure:
      ofChannel.measure(kind == CellInput.softPressure ? NUMBER : P2);
      return flatnessOf(ofChannel);
    case CellInput.mass:
    case CellInput.crowding:
      weigh(channel + NUMBER);
      return level(kind == CellInput.mass ? mass : crowding);
    case CellInput.hardNumber:
    case CellInput.hardCrowding:
      weigh(channel + ENERGY);
      return level(kind == CellInput.hardNumber ? mass : crowding);
    case CellInput.quadrupole:
      return zoom * overBand(2, Shape.energy, amplitudes, channel + ENERGY);
    default:
      return level(1 + entry(amplitudes, 0, channel + kind - CellInput.number));
  }
}
