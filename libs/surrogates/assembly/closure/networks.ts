// The two networks, up to the ray network's last hidden layer. The cell network's outputs are the
// first layer's biases, the factors on the last hidden layer, ln(pace), and changes to the matrices.
import { activate } from './activations';
import { allocate, end, first, next, otherScratch } from './buffers';
import { cellInput, prepareInputs } from './cell-inputs';
import { BACKGROUND } from './constants';
import { Layer } from './layers';
import { Activation, CHANNELS, MIXED, SCRATCH } from './layout';
import { multiply } from './products';
import { placeRayInput } from './ray-inputs';
import { add, get, put, ROW, rowAt, splat } from './simd';

/** For each input, its kind and the first channel of its species. */
const cellInputs: i32[] = [];
const rayInputs: i32[] = [];
const cellLayers: Layer[] = [];
const rayLayers: Layer[] = [];
let inputValues: usize = 0;

/** The cell network's outputs past the biases. */
export let tuning: usize = 0;

export function addInput(ofCell: bool, kind: i32, species: i32): void {
  const inputs = ofCell ? cellInputs : rayInputs;
  inputs.push(kind);
  inputs.push(CHANNELS * species);
}

/** Gives the address of its biases. The ray network's last layer is not one of these. */
export function addLayer(ofCell: bool, inputs: i32, outputs: i32, activation: Activation): usize {
  const layer = new Layer(inputs, outputs, activation);
  if (ofCell && !inputValues) inputValues = allocate(4 * inputs);
  (ofCell ? cellLayers : rayLayers).push(layer);
  return layer.biases;
}

function runCellNetwork(): usize {
  for (let at = 0; at < cellInputs.length; at += 2) {
    const value = cellInput(unchecked(cellInputs[at]), unchecked(cellInputs[at + 1]));
    store<f32>(inputValues + 2 * at, <f32>value);
  }
  let values = inputValues;
  for (let at = 0; at < cellLayers.length; at++) {
    values = unchecked(cellLayers[at]).applyToCell(values);
  }
  return values;
}

/** The factor on a ray's last hidden layer. */
function placeScale(row: i32): void {
  let rays = first;
  do put(rays, row, add(get(rays, MIXED), splat(BACKGROUND)));
  while ((rays = next(rays)) < end);
}

/** Sets `tuning`, and gives the area of scratch that holds the rays' scale and last hidden layer. */
export function runNetworks(): i32 {
  prepareInputs();
  const biases = runCellNetwork();
  tuning = biases + unchecked(rayLayers[0]).line;
  let area = SCRATCH;
  for (let at = 0; at < rayInputs.length; at += 2) {
    placeRayInput(unchecked(rayInputs[at]), unchecked(rayInputs[at + 1]), area + 1 + at / 2);
  }
  for (let at = 0; at < rayLayers.length; at++) {
    const layer = unchecked(rayLayers[at]);
    const to = SCRATCH + otherScratch - area;
    const own = at ? layer.biases : biases;
    multiply(own, layer.weights, layer.line, area + 1, layer.inputs, to + 1, layer.outputs);
    const isLast = at == rayLayers.length - 1;
    if (isLast) placeScale(to);
    activate(layer.activation, rowAt(first, to + 1), ROW * layer.outputs, end, isLast);
    area = to;
  }
  return area;
}
