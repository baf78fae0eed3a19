// The network's part of the rates. With s = gate × (G for the energy + `BACKGROUND`), it is
//   s × own + Σ_lm ⟨s × sent_l Y_lm⟩ Y_lm,
// where own and sent_l are the network's outputs on each ray.
import { BLOCK, end, first, harmonics } from './buffers';
import { BACKGROUND, ONSET } from './constants';
import { distance2, trust } from './harmonics';
import { cellInputs, encodeBlock, encodeCell, rayInputs, zoom } from './inputs';
import { Layer } from './layers';
import { Activation, CHANNELS, DEGREE_OF, ENERGY, EXCESS, HARMONIC, HARMONICS } from './layout';
import { NUMBER, P2, RATE, WEIGHT } from './layout';
import { add, get, HALF, mad, mul, put, rowAt, splat, total } from './simd';

/** The network's first layer is split in two: one for `cellInputs`, and then one for `rayInputs`. */
const network: Layer[] = [];

/** What the rays send to each harmonic, from l = 0, as vectors [harmonic][channel] to be summed. */
const SENT_BYTES = 16 * CHANNELS * (1 + HARMONICS);
const sent = memory.data(SENT_BYTES, 16);
/** From a ray's Y_lm to what it gains from those sums. */
const gains = new Layer(HARMONICS, CHANNELS);

export function addLayer(inputs: i32, outputs: i32, activation: Activation): Layer {
  network.push(new Layer(inputs, outputs, activation));
  return network[network.length - 1];
}

/** It vanishes at second order in G − 1. */
export function gate(): f64 {
  return distance2 / (ONSET + distance2) / zoom();
}

/** The inputs that all rays share go into the biases of the layer for their own. */
function foldCellInputs(): void {
  const biases = network[0].apply(cellInputs);
  const layer = network[1];
  for (let unit = 0; unit < layer.outputs; unit++) {
    layer.setWeight(0, unit, load<f32>(rowAt(biases, unit)));
  }
}

/** Gives the address of the outputs for `rayInputs`. */
function runNetwork(): usize {
  let rows = rayInputs;
  for (let at = 1; at < network.length; at++) rows = unchecked(network[at]).apply(rows);
  return rows;
}

/** Adds a row of `outputs` to its sum at `sums`. `low` and `high` weigh the halves of the block. */
// @inline
function sendChannel(sums: usize, outputs: usize, channel: i32, low: v128, high: v128): void {
  const sum = mad(v128.load(sums + 16 * channel), low, get(outputs, channel));
  v128.store(sums + 16 * channel, mad(sum, high, get(outputs + HALF, channel)));
}

// @inline
function send(harmonic: i32, outputs: usize, low: v128, high: v128): void {
  const sums = sent + 16 * CHANNELS * harmonic;
  sendChannel(sums, outputs, NUMBER, low, high);
  sendChannel(sums, outputs, ENERGY, low, high);
  sendChannel(sums, outputs, P2, low, high);
}

/** What stays on a ray goes to `RATE`, and the rest to `sent`. */
function emit(block: usize, outputs: usize, factor: v128): void {
  const other = block + HALF;
  let low = mul(add(get(block, EXCESS + ENERGY), splat(1 + BACKGROUND)), factor);
  let high = mul(add(get(other, EXCESS + ENERGY), splat(1 + BACKGROUND)), factor);
  for (let channel = 0; channel < CHANNELS; channel++) {
    put(block, RATE + channel, mul(low, get(outputs, channel)));
    put(other, RATE + channel, mul(high, get(outputs + HALF, channel)));
  }
  low = mul(low, get(block, WEIGHT));
  high = mul(high, get(other, WEIGHT));
  send(0, rowAt(outputs, CHANNELS), low, high);
  for (let harmonic = 1, last = harmonics; harmonic <= last; harmonic++) {
    const toBand = rowAt(outputs, CHANNELS * (1 + unchecked(DEGREE_OF[harmonic])));
    const row = HARMONIC + harmonic - 1;
    send(harmonic, toBand, mul(low, get(block, row)), mul(high, get(other, row)));
  }
}

/** Runs the network on the analysed cell, and leaves each ray's own part in `RATE`. */
export function prepareCorrection(): void {
  encodeCell();
  foldCellInputs();
  memory.fill(sent, 0, SENT_BYTES);
  const scale = zoom();
  const factor = splat(gate());
  for (let block = first; block < end; block += BLOCK) {
    encodeBlock(block, scale);
    emit(block, runNetwork(), factor);
  }
  gains.inputs = harmonics;
  for (let harmonic = 0; harmonic <= harmonics; harmonic++) {
    for (let channel = 0; channel < CHANNELS; channel++) {
      const sum = total(v128.load(sent + 16 * (CHANNELS * harmonic + channel)));
      gains.setWeight(harmonic, channel, harmonic ? trust * sum : sum);
    }
  }
}

/** Gives the address of what a block gains from all rays, with a row for each channel. */
export function gainedRates(block: usize): usize {
  return gains.apply(rowAt(block, HARMONIC));
}
