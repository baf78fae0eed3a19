// The samples of one process for one band of sizes, at one moment.
import type { SobolSequence } from '@ektlab/kernels';
import type { Band } from './cells/cell.js';
import type { CellKind, Column } from './cells/column.js';
import type { Guide, Process } from './processes/process.js';
import type { Sketch } from './sampling/survey.js';
import { COS_2, COS_3, COUNT, QUADRUPOLE, REPLICAS, SIN_2, SIN_3, WEIGHTS } from './tally.js';

/** The number of a point that chooses among slices. The processes use those before it. */
const SLICE_CHANCE = 7;

export interface StreamSetting {
  readonly process: Process;
  readonly band: Band;
  /** The size that the band's samples are chosen for. */
  readonly middle: number;
  readonly sketch: Sketch;
  readonly guide: Guide;
  readonly lambda: number;
  /** Each place's expected number of samples. They add up to a multiple of `REPLICAS`. */
  readonly demand: Float64Array;
  /** Between 0 and 1: where the samples lie along the sum of the demands. */
  readonly offset: number;
  /** One for each replica. */
  readonly sequences: readonly SobolSequence[];
  /** 4 to use each sample at every quarter turn, or 1. */
  readonly turns: number;
  readonly column: Column;
  readonly kind: CellKind;
}

export class Stream {
  /** The sum of the places' rates, as [size][replica][weight]. */
  readonly sums: Float64Array;
  private readonly rates: Float64Array[];
  private owed: number;
  private drawn = 0;

  constructor(private readonly setting: StreamSetting) {
    const sizes = setting.band.sizes.length;
    this.sums = new Float64Array(sizes * REPLICAS * WEIGHTS);
    this.rates = [0, 1, 2, 3].map(() => new Float64Array(sizes));
    this.owed = setting.offset;
  }

  /** Takes the samples that fall on a place. The places must come in turn. */
  visit(place: number): void {
    this.owed += this.setting.demand[place];
    if (this.owed >= 1) this.sample(place);
  }

  private sample(place: number): void {
    const { demand, guide, middle, sketch, lambda, sequences } = this.setting;
    const { process, turns, column, kind } = this.setting;
    const scale = sketch.scale[place];
    guide.hardness = middle / scale;
    guide.mass2 = (lambda * sketch.mass2[place]) / (scale * scale);
    for (; this.owed >= 1; this.owed--) {
      const replica = this.drawn++ % REPLICAS;
      const sequence = sequences[replica];
      sequence.advance();
      process.draw(sequence.point, guide);
      const slice = column.sliceFor(
        process.probe.z / process.probe.t,
        sequence.point[SLICE_CHANCE],
      );
      const weight = column.weightOf(place, slice);
      const cell = weight > 0 && column.cellAt(place, slice, kind);
      if (!cell) continue;
      for (let turn = 0; turn < turns; turn++) process.weigh(cell, turn, this.rates[turn]);
      this.count(replica, (weight * REPLICAS) / (demand[place] * turns));
    }
  }

  private count(replica: number, weight: number): void {
    const { x, y, quadrupole } = this.setting.process.probe;
    const { sums } = this;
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
      const at = (size * REPLICAS + replica) * WEIGHTS;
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
