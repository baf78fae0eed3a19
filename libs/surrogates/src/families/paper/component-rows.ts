import { createRandom, dot } from '@ektlab/base';
import { splitRows, type RowSource } from '@ektlab/networks';
import type { Scales, Target } from '../../family/model.js';
import { median } from '../../grid-network/survey.js';
import type { Chunk, Projection } from './projection.js';

/** What a network in components is to learn. */
export interface ComponentTask {
  readonly projection: Projection;
  readonly target: Target;
  /** How many of the leading components it works in. */
  readonly count: number;
  readonly relative: boolean;
  readonly displacement: number;
  /** The rate, in units of T, at which the labels undo a displacement. */
  readonly pull: number;
}

/** Components with less than this share of the largest spread are displaced. */
const MINOR_SPREAD = 0.1;
const SURVEYED_CHUNKS = 32;
/** As on the grid, but lower: components leave out most of a small label's noise. */
const SIZE_FLOOR = 0.1;

/** Chunks that are spread evenly over the data. */
export function someOf(chunks: readonly Chunk[], most: number): Chunk[] {
  const stride = Math.ceil(chunks.length / most);
  return chunks.filter((_, k) => k % stride === 0);
}

/** The inputs or the labels of some training states, in the task's components. */
function surveyed({ projection, count }: ComponentTask, part: Target | 'inputs'): Float32Array[] {
  return someOf(projection.train, SURVEYED_CHUNKS).flatMap((chunk) =>
    splitRows(chunk.project()[part], projection.width).map((row) => row.subarray(0, count)),
  );
}

/** The root mean square of each column, after each row is multiplied by its factor. */
function spreadsOf(rows: readonly Float32Array[], factors?: readonly number[]): number[] {
  const sums = new Float64Array(rows[0].length);
  rows.forEach((row, at) => {
    const factor = factors?.[at] ?? 1;
    for (let k = 0; k < row.length; k++) sums[k] += (factor * row[k]) ** 2;
  });
  return Array.from(sums, (sum) => Math.sqrt(sum / rows.length));
}

/**
 * A dense state's rate is thousands of times the usual one. A relative loss cares for the usual
 * ones, so for it the large rows are shrunk to the median's size, and set the scale no more than those.
 */
function labelSpreads(task: ComponentTask): number[] {
  const rows = surveyed(task, task.target);
  const sizes = rows.map((row) => Math.sqrt(dot(row, row)));
  const typical = median(sizes);
  const factors = sizes.map((size) => typical / (typical + size));
  return spreadsOf(rows, task.relative && typical !== 0 ? factors : undefined);
}

/**
 * Each column is divided by the square root of its spread, times that of the largest. That is half
 * way to whitening, which would make the noise in the last components as loud as the first.
 */
export function componentScales(task: ComponentTask): Scales {
  function scalesOf(spreads: number[]): number[] {
    const largest = Math.max(...spreads) || 1;
    return spreads.map((spread) => Math.fround(1 / Math.sqrt(largest * (spread || largest))));
  }
  const inputs = surveyed(task, 'inputs');
  return { input: scalesOf(spreadsOf(inputs)), output: scalesOf(labelSpreads(task)) };
}

/** The first columns of a table of coordinates, each times its scale. */
function scaledPart(table: Float32Array, width: number, scales: Scales['input']): Float32Array {
  const [rows, count] = [table.length / width, scales.length];
  const scaled = new Float32Array(rows * count);
  for (let row = 0; row < rows; row++) {
    for (let k = 0; k < count; k++) scaled[row * count + k] = scales[k] * table[row * width + k];
  }
  return scaled;
}

/**
 * Snapshots of evolutions lie on a thin sheet, and say nothing of what happens beside it. So each
 * epoch moves every input off the sheet at random, and its label gains a pull back.
 */
export function componentReader(
  task: ComponentTask,
  scales: Scales,
  seed: number,
): RowSource['read'] {
  const { projection, target, count, relative, displacement, pull } = task;
  const squaresOf = (table: Float32Array): number[] =>
    splitRows(table, count).map((row) => Math.fround(dot(row, row)));
  const labels = surveyed(task, target).map((row) => scaledPart(row, count, scales.output));
  const typical = median(labels.flatMap(squaresOf));
  const spreads = spreadsOf(surveyed(task, 'inputs'));
  const minor = MINOR_SPREAD * Math.max(...spreads);
  // Uniform noise is quicker to draw than normal noise, and √3 gives it the same variance.
  const reach = spreads.map((spread) =>
    spread < minor ? Math.sqrt(3) * displacement * spread : 0,
  );

  return (index, epoch) => {
    const chunk = projection.train[index].project();
    const inputs = scaledPart(chunk.inputs, projection.width, scales.input);
    const targets = scaledPart(chunk[target], projection.width, scales.output);
    const weights = Float32Array.from(squaresOf(targets), (square) =>
      relative && typical > 0 ? typical / (square + SIZE_FLOOR ** 2 * typical) : 1,
    );
    const random = createRandom(seed, 'displacement', epoch, index);
    for (let row = 0; row < weights.length && displacement > 0; row++) {
      for (let k = 0, at = row * count; k < count; k++, at++) {
        const shift = reach[k] * random.uniform(-1, 1);
        inputs[at] += scales.input[k] * shift;
        targets[at] -= scales.output[k] * pull * shift;
      }
    }
    return { inputs, targets, weights };
  };
}
