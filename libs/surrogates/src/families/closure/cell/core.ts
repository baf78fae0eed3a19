// The host's side of assembly/closure.
import { instantiate } from '@ektlab/base';
import { blocksOf, weightsByBlock, type Network } from '@ektlab/networks';
import { Matrix } from 'ml-matrix';
import { EQUATOR } from '../../../../assembly/closure/constants.js';
import { Activation, CELL_INPUTS, CHANNELS, EXCESS } from '../../../../assembly/closure/layout.js';
import { LANES, MOMENT, NUMBER, P2, RATE, X } from '../../../../assembly/closure/layout.js';
import type { CellRays } from './cell.js';
import { entropyMatrix } from './channels.js';
import { CLOSURE_SHAPE, fastestRate, outputRates, type LinearClosure } from './closure.js';
import type { CellDescription } from './range.js';

type Addresses = 'amplitudes' | 'cellInputs' | 'entropy' | 'matrices' | 'units';
type Measures = 'energyDistance2' | 'gamma' | 'temperature' | 'trust';

interface Exports extends Record<Addresses | Measures, { readonly value: number }> {
  addLayer(inputs: number, outputs: number, activation: Activation): number;
  setWeight(layer: number, input: number, output: number, value: number): void;
  setRays(count: number, isWhole: boolean): number;
  receive(firstRow: number, rows: number): void;
  deliver(firstRow: number, rows: number): void;
  examine(): number;
  encodeCell(): void;
  encodeRays(block: number): void;
  gate(): number;
  zoom(): number;
  computeLinearRates(): void;
  computeRates(): number;
  collide(duration: number, longest: number): number;
}

/** The loaded cell in its rest frame at T = 1, as the network sees it. */
interface EncodedCell {
  /** As [ray][input]. */
  readonly inputs: Float32Array;
  /** The part of dG/dt that the linear rates give, as [channel][ray]. */
  readonly linear: Float32Array;
  /** The rest is the network's, times this and the ray's energy plus `BACKGROUND`. */
  readonly gate: number;
  /** About 1 over the distance from equilibrium, and 1 far from it. */
  readonly zoom: number;
  /** The share of a projection on the harmonics with l ≥ 1 that is used. */
  readonly trust: number;
}

/** A layer's biases, and then its weights for each input. */
type Layer = number[][];

/** The layers as the core runs them: the first is split in two, and the last gives rates. */
function layersOf(closure: LinearClosure, network: Network): Layer[] {
  const weights = weightsByBlock(network);
  const layers = blocksOf(network.spec)
    .filter(({ kind }) => kind === 'matrix')
    .map(({ name, shape: [rows, columns] }, at) =>
      Matrix.from1DArray(1 + rows, columns, [...weights[`bias${at}`], ...weights[name]]),
    );
  const toRates = Matrix.eye(network.spec.outputs / CHANNELS).kroneckerProduct(
    outputRates(closure).transpose(),
  );
  const [first, ...later] = layers
    .with(-1, layers[layers.length - 1].mmul(toRates))
    .map((layer) => layer.to2DArray());
  // The core replaces the second one's biases with the outputs of the first.
  return [first.slice(0, 1 + CELL_INPUTS), first.slice(CELL_INPUTS), ...later];
}

/** Collisions in one cell at a time. Its moments are [channel][ray]. */
export class ClosureCore {
  private readonly simd = instantiate<Exports>('closure');
  private readonly exports = this.simd.exports;
  private readonly longestStep: number;
  private count = 0;
  private transfer = new Float32Array(0);
  private amplitudes: Float64Array = new Float64Array(0);

  /** Without a network it only encodes. `units` take a cell's values to the moments of `Cell`. */
  constructor(
    closure: LinearClosure & { network?: Network },
    units: readonly number[] = Array(CHANNELS).fill(1),
  ) {
    const { linear, network } = closure;
    const { setWeight, addLayer, entropy } = this.exports;
    const upload = (address: number, layer: Layer): void =>
      layer.forEach((row, input) => row.forEach((value, k) => setWeight(address, input, k, value)));
    this.longestStep = 1 / fastestRate(closure);
    this.doubles('matrices').set(linear.flat());
    this.doubles('units').set(units);
    upload(entropy.value, [[], ...entropyMatrix()]);
    if (!network) return;
    layersOf(closure, network).forEach((layer, at, { length }) => {
      const activation = at > 0 && at < length - 1 ? network.spec.activation : 'none';
      upload(addLayer(layer.length - 1, layer[0].length, Activation[activation]), layer);
    });
  }

  setRays({ x, y, z, share }: CellRays): void {
    this.count = share.length;
    const address = this.exports.setRays(
      this.count,
      Array.from(z).some((cos) => cos < -EQUATOR),
    );
    // That may have grown the memory, which empties its views.
    this.transfer = new Float32Array(this.simd.buffer(), address);
    this.amplitudes = this.doubles('amplitudes');
    [x, y, z, share].forEach((values, at) => this.write(X + at, 1, values));
  }

  /** Takes a cell's moments to its rest frame. False if it is empty, and nothing more can be done. */
  load(moments: Float32Array): boolean {
    this.write(MOMENT, CHANNELS, moments);
    return this.exports.examine() !== 0;
  }

  /** That of the loaded cell. */
  temperature(): number {
    return this.exports.temperature.value;
  }

  describe(): CellDescription {
    return {
      number: 1 + this.amplitudes[NUMBER],
      p2: 1 + this.amplitudes[P2],
      narrowness: 1 + this.exports.energyDistance2.value,
      gamma: this.exports.gamma.value,
      quarkShare: 0,
    };
  }

  /** With `excess`, the rays take that G − 1 from now on, and what they share stays. */
  encode(excess?: Float32Array): EncodedCell {
    const { exports, count } = this;
    exports.encodeCell();
    if (excess) this.write(EXCESS, CHANNELS, excess);
    exports.computeLinearRates();
    const width = CLOSURE_SHAPE.inputs;
    const rows = new Float32Array(this.simd.buffer(), exports.cellInputs.value);
    const inputs = new Float32Array(count * width);
    for (let ray = 0; ray < count; ray++) {
      const lane = ray % LANES;
      if (lane === 0) exports.encodeRays(ray / LANES);
      for (let k = 0; k < width; k++) inputs[ray * width + k] = rows[k * LANES + lane];
    }
    const linear = this.read(RATE, CHANNELS);
    return {
      inputs,
      linear,
      gate: exports.gate(),
      zoom: exports.zoom(),
      trust: exports.trust.value,
    };
  }

  /** Computes the rows `RATE`, before the dilation that makes them conserve. */
  computeRates(): void {
    this.exports.computeRates();
  }

  /** Some of the layout's rows for the loaded cell, as [row][ray]: one, or one for each channel. */
  read(firstRow: number, rows = 1): Float32Array {
    this.exports.deliver(firstRow, rows);
    return this.transfer.slice(0, rows * this.count);
  }

  /** Advances the loaded cell into `moments`, and says how often the network has run. */
  collide(duration: number, moments: Float32Array): number {
    const evaluations = this.exports.collide(duration, this.longestStep);
    this.exports.deliver(MOMENT, CHANNELS);
    moments.set(this.transfer.subarray(0, CHANNELS * this.count));
    return evaluations;
  }

  private doubles(name: Addresses): Float64Array {
    return new Float64Array(this.simd.buffer(), this.exports[name].value);
  }

  private write(firstRow: number, rows: number, values: ArrayLike<number>): void {
    this.transfer.set(values);
    this.exports.receive(firstRow, rows);
  }
}
