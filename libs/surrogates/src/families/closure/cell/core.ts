// The host's side of assembly/closure.
import { instantiate } from '@ektlab/base';
import { blocksOf, weightsByBlock, type Network } from '@ektlab/networks';
import { Matrix } from 'ml-matrix';
import {
  Activation,
  CELL_INPUTS,
  CHANNELS,
  EXCESS,
  LANES,
  MOMENT,
} from '../../../../assembly/closure/layout.js';
import { NUMBER, P2, RATE, RAY_INPUTS, X } from '../../../../assembly/closure/layout.js';
import type { CellRays } from './cell.js';
import { entropyMatrix } from './channels.js';
import { fastestRate, outputRates, type LinearRates } from './closure.js';
import type { CellDescription } from './range.js';

type Addresses = 'amplitudes' | 'cellInputs' | 'entropy' | 'matrices' | 'units';
type Measures = 'energyDistance2' | 'gamma' | 'temperature' | 'trust';

interface Exports extends Record<Addresses | Measures, { readonly value: number }> {
  addLayer(inputs: number, outputs: number, activation: Activation): number;
  setWeight(layer: number, input: number, output: number, value: number): void;
  setRayCount(count: number): number;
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

/** Collisions in one cell at a time. Its moments are [channel][ray]. */
export interface ClosureCore {
  setRays(rays: CellRays): void;
  /** Takes a cell's moments to its rest frame. False if it is empty, and nothing more can be done. */
  load(moments: Float32Array): boolean;
  /** That of the loaded cell. */
  temperature(): number;
  describe(): CellDescription;
  /** With `excess`, the rays take that G − 1 from now on, and what they share stays. */
  encode(excess?: Float32Array): EncodedCell;
  /** Computes the rows `RATE`, before the dilation that makes them conserve. */
  computeRates(): void;
  /** Some of the layout's rows for the loaded cell, as [row][ray]: one, or one for each channel. */
  read(firstRow: number, rows?: number): Float32Array;
  /** Advances the loaded cell into `moments`, and says how often the network has run. */
  collide(duration: number, moments: Float32Array): number;
}

/** A layer's biases, and then its weights for each input. */
type Layer = number[][];

/** The layers as the core runs them: the first is split in two, and the last gives rates. */
function layersOf(linear: LinearRates, network: Network): Layer[] {
  const weights = weightsByBlock(network);
  const layers = blocksOf(network.spec)
    .filter(({ kind }) => kind === 'matrix')
    .map(({ name, shape: [rows, columns] }, at) =>
      Matrix.from1DArray(1 + rows, columns, [...weights[`bias${at}`], ...weights[name]]),
    );
  const toRates = Matrix.eye(network.spec.outputs / CHANNELS).kroneckerProduct(
    outputRates(linear).transpose(),
  );
  const [first, ...later] = layers
    .with(-1, layers[layers.length - 1].mmul(toRates))
    .map((layer) => layer.to2DArray());
  // The core replaces the second one's biases with the outputs of the first.
  return [first.slice(0, 1 + CELL_INPUTS), first.slice(CELL_INPUTS), ...later];
}

/** Without a network it only encodes. `units` take a cell's values to the moments of `Cell`. */
export function createClosureCore(
  { linear, network }: { linear: LinearRates; network?: Network },
  units: readonly number[] = Array(CHANNELS).fill(1),
): ClosureCore {
  const { exports, buffer } = instantiate<Exports>('closure');
  const doubles = (name: Addresses): Float64Array =>
    new Float64Array(buffer(), exports[name].value);
  const upload = (address: number, layer: Layer): void =>
    layer.forEach((row, input) =>
      row.forEach((value, output) => exports.setWeight(address, input, output, value)),
    );

  const longest = 1 / fastestRate(linear);
  doubles('matrices').set(linear.flat());
  doubles('units').set(units);
  upload(exports.entropy.value, [[], ...entropyMatrix()]);
  if (network) {
    layersOf(linear, network).forEach((layer, at, { length }) => {
      const isHidden = at > 0 && at < length - 1;
      const activation = isHidden ? Activation[network.spec.activation] : Activation.none;
      upload(exports.addLayer(layer.length - 1, layer[0].length, activation), layer);
    });
  }

  let count = 0;
  let transfer = new Float32Array(0);
  let amplitudes: Float64Array = new Float64Array(0);

  function write(firstRow: number, rows: number, values: ArrayLike<number>): void {
    transfer.set(values);
    exports.receive(firstRow, rows);
  }

  /** The next read or write overwrites the result. */
  function view(firstRow: number, rows: number): Float32Array {
    exports.deliver(firstRow, rows);
    return transfer.subarray(0, rows * count);
  }

  function encodeRays(): Float32Array {
    const width = CELL_INPUTS + RAY_INPUTS;
    const rows = new Float32Array(buffer(), exports.cellInputs.value);
    const inputs = new Float32Array(count * width);
    for (let ray = 0; ray < count; ray++) {
      const lane = ray % LANES;
      if (lane === 0) exports.encodeRays(ray / LANES);
      for (let k = 0; k < width; k++) inputs[ray * width + k] = rows[k * LANES + lane];
    }
    return inputs;
  }

  return {
    setRays({ x, y, z, share }) {
      count = share.length;
      const address = exports.setRayCount(count);
      // That may have grown the memory, which empties its views.
      transfer = new Float32Array(buffer(), address);
      amplitudes = doubles('amplitudes');
      [x, y, z, share].forEach((values, at) => write(X + at, 1, values));
    },

    load(moments) {
      write(MOMENT, CHANNELS, moments);
      return exports.examine() !== 0;
    },

    temperature: () => exports.temperature.value,

    describe: () => ({
      number: 1 + amplitudes[NUMBER],
      p2: 1 + amplitudes[P2],
      narrowness: 1 + exports.energyDistance2.value,
      gamma: exports.gamma.value,
    }),

    encode(excess) {
      exports.encodeCell();
      if (excess) write(EXCESS, CHANNELS, excess);
      exports.computeLinearRates();
      return {
        inputs: encodeRays(),
        linear: view(RATE, CHANNELS).slice(),
        gate: exports.gate(),
        zoom: exports.zoom(),
        trust: exports.trust.value,
      };
    },

    computeRates: () => void exports.computeRates(),

    read: (firstRow, rows = 1) => view(firstRow, rows).slice(),

    collide(duration, moments) {
      const evaluations = exports.collide(duration, longest);
      moments.set(view(MOMENT, CHANNELS));
      return evaluations;
    },
  };
}
