// The samples of one process for one band of sizes, at one moment.
import type { SobolSequence } from '@ektlab/kernels';
import type { CellKind, Column } from './cells/column.js';
import { roomFor, type Guide, type Process } from './processes/process.js';
import type { PlacedBand } from './sampling/bands.js';
import type { Sketch } from './sampling/survey.js';
import { COS_2, COS_3, COUNT, QUADRUPOLE, REPLICAS, SIN_2, SIN_3, WEIGHTS } from './tally.js';

/** The number of a point that chooses among slices. The processes use those before it. */
const SLICE_CHANCE = 7;

interface StreamSetting {
  readonly process: Process;
  readonly band: PlacedBand;
  readonly sketch: Sketch;
  /** Of the samples, for each of the sketch's places. */
  readonly shares: Float64Array;
  readonly guide: Guide;
  readonly lambda: number;
  /** One for each replica. */
  readonly sequences: readonly SobolSequence[];
  /** 4 to use each sample at every quarter turn, or 1. */
  readonly turns: number;
  readonly column: Column;
  readonly kind: CellKind;
  /** Those of an `Account`, which get `factor` times each sample's rate over its place's share. */
  readonly sums: number[];
  readonly factor: number;
}

export class Stream {
  /** For each quarter turn. */
  private readonly rates: Float64Array[];
  private drawn = 0;

  constructor(private readonly setting: StreamSetting) {
    this.rates = Array(4).fill(setting.band).map(roomFor);
  }

  /** Takes one sample at a place of the source, which is the sketch's place `at`. */
  sample(place: number, at: number): void {
    const { guide, band, sketch, shares, lambda, sequences } = this.setting;
    const { process, turns, column, kind, factor } = this.setting;
    const scale = sketch.scale[at];
    guide.hardness = band.middle / scale;
    guide.mass2 = (lambda * sketch.mass2[at]) / (scale * scale);
    const replica = this.drawn++ % REPLICAS;
    const sequence = sequences[replica];
    sequence.advance();
    process.draw(sequence.point, guide);
    const slice = column.sliceFor(process.probe.z / process.probe.t, sequence.point[SLICE_CHANCE]);
    const weight = column.weightOf(place, slice);
    const cell = weight > 0 && column.cellAt(place, slice, kind);
    if (!cell) return;
    for (let turn = 0; turn < turns; turn++) process.weigh(cell, turn, this.rates[turn]);
    this.count(replica, (factor * weight) / shares[at]);
  }

  private count(replica: number, weight: number): void {
    const { x, y, quadrupole } = this.setting.process.probe;
    const { sums, band } = this.setting;
    const [a, b, c, d] = this.rates;
    const across = Math.sqrt(x * x + y * y) || 1;
    const cos = x / across;
    const sin = y / across;
    const cos2 = cos * cos - sin * sin;
    const sin2 = 2 * sin * cos;
    const cos3 = cos2 * cos - sin2 * sin;
    const sin3 = sin2 * cos + cos2 * sin;
    for (let size = 0; size < a.length; size++) {
      const all = weight * (a[size] + b[size] + c[size] + d[size]);
      // A sample on the very edge of phase space is 0 × ∞, and stands for no volume.
      if (!(all < Infinity)) continue;
      const at = (band.indices[size] * REPLICAS + replica) * WEIGHTS;
      // A quarter turn multiplies e^{2iφ} by −1, and e^{3iφ} by −i.
      const elliptic = weight * (a[size] - b[size] + c[size] - d[size]);
      const real = weight * (a[size] - c[size]);
      const imaginary = weight * (d[size] - b[size]);
      sums[at + COUNT] += all;
      sums[at + COS_2] += elliptic * cos2;
      sums[at + SIN_2] += elliptic * sin2;
      sums[at + COS_3] += real * cos3 - imaginary * sin3;
      sums[at + SIN_3] += real * sin3 + imaginary * cos3;
      sums[at + QUADRUPOLE] += all * quadrupole;
    }
  }
}
