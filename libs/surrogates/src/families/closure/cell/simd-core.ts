// The host's side of assembly/closure. It imports little, since each thread of a run loads it.
import { instantiate } from '@ektlab/base';
import { EQUATOR } from '../../../../assembly/closure/constants.js';
import {
  ByChannel,
  CHANNELS,
  COLUMNS,
  ENERGY,
  HARMONIC,
} from '../../../../assembly/closure/layout.js';
import { Measure, MOMENT, NUMBER, P2, X } from '../../../../assembly/closure/layout.js';
import type { CellRays } from './cell.js';
import type { CoreProgram } from './program.js';
import type { CellDescription } from './range.js';

interface Exports extends Record<'amplitudes' | 'given' | 'measures', { readonly value: number }> {
  setShape(species: number, widest: number): void;
  addInput(ofCell: boolean, kind: number, species: number): void;
  addLayer(ofCell: boolean, inputs: number, outputs: number, activation: number): number;
  setLastLayer(inputs: number, bands: number): number;
  setRays(count: number, isWhole: boolean): number;
  receive(firstRow: number, rows: number): void;
  deliver(firstRow: number, rows: number): void;
  loadCell(): number;
  computeRates(): void;
  collide(duration: number, tolerance: number): number;
}

/** The error of a step, over its change, at which a second stage begins. */
const TOLERANCE = 1e-4;

/** Collisions in one cell at a time. Its moments are [channel][ray]. */
export class SimdCore {
  private readonly simd = instantiate<Exports>('closure');
  private readonly exports = this.simd.exports;
  private readonly channels: number;
  private readonly shares: Float32Array;
  private count = 0;
  private transfer: Float32Array = new Float32Array(0);
  private amplitudes: Float32Array = new Float32Array(0);
  private measures: Float64Array = new Float64Array(0);

  constructor({ species, given, networks }: CoreProgram) {
    const { setShape, addInput, addLayer, setLastLayer } = this.exports;
    this.channels = CHANNELS * species;
    this.shares = given.subarray(COLUMNS * ByChannel.share);
    this.floats(this.exports.given.value).set(given);
    const widths = networks?.ray.layers.flatMap(({ inputs, outputs }) => [inputs, outputs]) ?? [];
    setShape(species, Math.max(0, ...widths));
    if (!networks) return;
    for (const part of [networks.cell, networks.ray]) {
      const ofCell = part === networks.cell;
      for (const input of part.inputs) addInput(ofCell, ...input);
      for (const { inputs, outputs, activation, values } of part.layers) {
        this.floats(addLayer(ofCell, inputs, outputs, activation)).set(values);
      }
    }
    this.floats(setLastLayer(networks.last.inputs, networks.bands)).set(networks.last.values);
  }

  setRays({ x, y, z, share }: CellRays): void {
    this.count = share.length;
    const isWhole = Array.from(z).some((cos) => cos < -EQUATOR);
    const address = this.exports.setRays(this.count, isWhole);
    // That may have grown the memory, which empties its views.
    this.transfer = this.floats(address);
    this.amplitudes = this.floats(this.exports.amplitudes.value);
    this.measures = new Float64Array(this.simd.buffer(), this.exports.measures.value);
    [x, y, z, share].forEach((values, at) => this.write(X + at, 1, values));
    this.transfer = this.transfer.subarray(0, this.channels * this.count);
  }

  /** Takes a cell's moments to its rest frame. False if it is empty, and nothing more can be done. */
  load(moments: Float32Array): boolean {
    this.write(MOMENT, this.channels, moments);
    return this.exports.loadCell() !== 0;
  }

  /** That of the loaded cell. */
  temperature(): number {
    return this.measures[Measure.temperature];
  }

  /** The share of a projection on the harmonics with l ≥ 1 that is used. */
  trust(): number {
    return this.measures[Measure.trust];
  }

  /** One channel's G, averaged over the rest frame's directions. */
  mean(channel: number): number {
    return Math.max(1 + this.amplitudes[channel], 0);
  }

  describe(): CellDescription {
    const energy = this.whole(ENERGY);
    return {
      number: this.whole(NUMBER),
      p2: this.whole(P2),
      narrowness: 1 + this.measures[Measure.energyDistance2],
      gamma: this.measures[Measure.gamma],
      quarkShare: this.whole(CHANNELS + ENERGY) / energy,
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

  /** G − 1 as the rates see it. */
  excess(): Float32Array {
    return this.read(HARMONIC - this.channels, this.channels);
  }

  /** Advances the loaded cell into `moments`, and says how often the networks have run. */
  collide(duration: number, moments: Float32Array, tolerance = TOLERANCE): number {
    const evaluations = this.exports.collide(duration, tolerance);
    this.exports.deliver(MOMENT, this.channels);
    moments.set(this.transfer);
    return evaluations;
  }

  /** What this channel and those of its power in later species hold, over the whole thermal plasma's. */
  private whole(first: number): number {
    let sum = 0;
    for (let at = first; at < this.channels; at += CHANNELS) {
      sum += this.shares[at] * this.mean(at);
    }
    return sum;
  }

  private floats(address: number): Float32Array {
    return new Float32Array(this.simd.buffer(), address);
  }

  private write(firstRow: number, rows: number, values: ArrayLike<number>): void {
    this.transfer.set(values);
    this.exports.receive(firstRow, rows);
  }
}
