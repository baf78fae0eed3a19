import { isDeepStrictEqual } from 'node:util';
import { createRandom, type Random } from '@ektlab/base';
import { thermalState, type Grid } from '@ektlab/grids';
import type { LabelledState, LabelledStates } from '@ektlab/kernels';
import { cacheRows, type Rows, type RowSource } from '@ektlab/networks';
import { range, sum } from 'd3-array';
import type { Scales, Target } from '../family/model.js';
import { describeState } from '../state/descriptors.js';
import { equilibriumOfStored, type RelaxingState } from '../state/final-equilibrium.js';
import { rangeWith, THERMAL_RANGE } from '../state/training-range.js';
import type { TrainingRange } from '../state/training-range.js';
import type { EncodedState, GridEncoding } from './encoding.js';
import { keepingLast, keyOf, median, spreadOver } from './survey.js';

/** Labelled states, and how a network is to see them. */
export interface Dataset {
  readonly encoding: GridEncoding;
  readonly target: Target;
  readonly modelGrid: Grid;
  readonly sets: readonly LabelledStates[];
  readonly scales?: Scales;
}

export interface Example extends RelaxingState {
  readonly rate: Float64Array;
  readonly encoded: EncodedState;
}

/** About as many nodes as are read at once, and as are looked at to choose scales. */
const CHUNK_NODES = 16_384;
const SURVEY_NODES = 2_000_000;
const MOST_SURVEYED = 2000;

/** A column smaller than this share of the largest is not magnified further: it is mostly noise. */
const COLUMN_FLOOR = 0.1;

/** States whose rates are below this share of the median count as if they had that much. */
const SIZE_FLOOR = 0.3;

function exampleMaker(dataset: Dataset, grid: Grid): (state: LabelledState) => Example {
  const encode = dataset.encoding.createEncoder(dataset.modelGrid, grid, dataset.scales);
  const equilibriumOf = equilibriumOfStored(grid);
  return ({ f, [dataset.target]: rate }) => {
    const equilibrium = equilibriumOf(f);
    return { grid, f, equilibrium, rate, encoded: encode(f, equilibrium) };
  };
}

/** Evenly spread examples, as many as fit a fixed amount of memory. */
export function survey(dataset: Dataset, most = MOST_SURVEYED): Example[] {
  const count = Math.min(most, SURVEY_NODES / dataset.modelGrid.size);
  return spreadOver(dataset.sets, count, (grid) => exampleMaker(dataset, grid));
}

function meanSquare(values: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  return sum / values.length;
}

/** The reciprocal of each column's root mean square, floored within each run of `momenta` columns. */
function columnScales(tables: readonly Float32Array[], width: number, momenta: number): number[] {
  const squares = new Float64Array(width);
  for (const table of tables) {
    const weight = width / table.length / tables.length;
    for (let i = 0; i < table.length; i++) squares[i % width] += weight * table[i] ** 2;
  }
  const sizes = Array.from(squares, Math.sqrt);
  const overall = Math.max(...sizes) || 1;
  return sizes.map((size, column) => {
    const first = column - (column % momenta);
    const largest = Math.max(...sizes.slice(first, first + momenta), COLUMN_FLOOR * overall);
    return Math.fround(1 / (size + COLUMN_FLOOR * largest));
  });
}

export function chooseScales(dataset: Dataset): Scales {
  const { inputs, outputs } = dataset.encoding.shape(dataset.modelGrid);
  const examples = survey(dataset);
  const seen = examples.map(({ encoded }) => encoded.inputs);
  const wanted = examples.map(({ encoded, rate }) => encoded.targets(rate));
  // Each species has scales of its own, or the gluons' larger f and rates would hide the quarks'.
  const momenta = dataset.modelGrid.p.length;
  return {
    input: columnScales(seen, inputs, momenta),
    output: columnScales(wanted, outputs, momenta),
  };
}

/** `count` rays, each as often as its share of the sphere, so that any grid weighs the same. */
function raysByShare({ rayShare, rays }: Grid, count: number, offset: number): number[] {
  let ray = 0;
  let covered = rayShare[0];
  return Array.from({ length: count }, (_, k) => {
    while (ray < rays - 1 && covered < (k + offset) / count) covered += rayShare[++ray];
    return ray;
  });
}

interface ReadState extends RelaxingState {
  /** Writes the state's rows, and gives its targets on all the rays of its own grid. */
  write(inputs: Float32Array, targets: Float32Array, random: Random): Float32Array;
}

/** The next read may overwrite the states. */
function readerOf(
  dataset: Dataset,
  set: LabelledStates,
): (from: number, to: number) => ReadState[] {
  const { encoding, target, modelGrid } = dataset;
  const { grid } = set;
  const readSettled = isDeepStrictEqual(grid.nodes, modelGrid.nodes) && set.readSettled?.bind(set);
  const encode = readSettled && encoding.createSettledEncoder?.(modelGrid);
  if (encode) {
    const equilibrium = equilibriumOfStored(grid)(thermalState(grid, 1));
    return (from, to) =>
      readSettled(from, to, target).map((state) => ({
        ...{ grid, f: state.f, equilibrium },
        write(inputs, targets) {
          encode(state, inputs, targets);
          return targets;
        },
      }));
  }
  const { inputs: width, outputs } = encoding.shape(modelGrid);
  const exampleOf = exampleMaker(dataset, grid);
  const readable = ({ encoded, rate, ...state }: Example): ReadState => ({
    ...state,
    write(inputs, targets, random) {
      const wanted = encoded.targets(rate);
      const rows = encoding.rowPerRay ? raysByShare(grid, modelGrid.rays, random.uniform()) : [0];
      rows.forEach((row, k) => {
        inputs.set(encoded.inputs.subarray(row * width, (row + 1) * width), k * width);
        targets.set(wanted.subarray(row * outputs, (row + 1) * outputs), k * outputs);
      });
      return wanted;
    },
  });
  return (from, to) => set.read(from, to).map(exampleOf).map(readable);
}

/** The chunks that have been read, and their range. Measuring is slow beside a dense network's pass. */
const keptProgress = keepingLast<{ seen: Uint8Array; range: TrainingRange }>();

/** The dataset's rows, read on demand, and the range of its states, which is gathered meanwhile. */
export function trainingRows(dataset: Dataset): RowSource & { range(): TrainingRange } {
  const { encoding, modelGrid, sets } = dataset;
  const { inputs: width, outputs } = encoding.shape(modelGrid);
  const rowsEach = encoding.rowPerRay ? modelGrid.rays : 1;
  const statesEach = Math.ceil(CHUNK_NODES / modelGrid.size);
  const chunks = sets.flatMap((set) => {
    const read = readerOf(dataset, set);
    const starts = range(0, set.count, statesEach);
    return starts.map((start) => ({ read, start, end: Math.min(start + statesEach, set.count) }));
  });
  const typical = encoding.relativeLoss
    ? median(survey(dataset).map(({ encoded, rate }) => meanSquare(encoded.targets(rate))))
    : 0;
  const progress = keptProgress(keyOf(sets, statesEach, encoding.rowPerRay), () => ({
    seen: new Uint8Array(chunks.length),
    range: THERMAL_RANGE,
  }));
  // New memory for each wide row would take longer than all else but the network's products.
  const fleeting = statesEach === 1 && !encoding.rowPerRay;
  const spares = [new Float32Array(), new Float32Array()];

  /** The states of adjacent chunks, with one read for each set that they are in. */
  function* statesOf(first: number, last: number): Generator<ReadState> {
    const { read, start } = chunks[first];
    const own = chunks.slice(first, last).filter((chunk) => chunk.read === read);
    const states = read(start, own[own.length - 1].end);
    const next = first + own.length;
    const unseen = progress.seen.subarray(first, next).includes(0) ? states : [];
    for (const { grid, f, equilibrium } of unseen) {
      progress.range = rangeWith(progress.range, describeState(grid, f, equilibrium));
    }
    progress.seen.fill(1, first, next);
    yield* states;
    if (next < last) yield* statesOf(next, last);
  }

  function read(chunk: number, _epoch: number, together = 1): Rows {
    const own = chunks.slice(chunk, chunk + together);
    const count = rowsEach * sum(own, ({ start, end }) => end - start);
    const weights = new Float32Array(count);
    const [inputs, targets] = [count * width, count * outputs].map((length, k) => {
      if (!fleeting || spares[k].length < length) spares[k] = new Float32Array(length);
      return spares[k].subarray(0, length);
    });
    const random = createRandom('rays', chunk);
    let row = 0;
    for (const { write } of statesOf(chunk, chunk + together)) {
      const room = targets.subarray(row * outputs, (row + rowsEach) * outputs);
      const wanted = write(inputs.subarray(row * width), room, random);
      const weight = typical > 0 ? typical / (meanSquare(wanted) + SIZE_FLOOR ** 2 * typical) : 1;
      weights.fill(weight, row, (row += rowsEach));
    }
    return { inputs, targets, weights };
  }

  const count = rowsEach * sum(sets, (set) => set.count);
  return {
    ...cacheRows({ count, chunks: chunks.length, fleeting, read }),
    range() {
      // No epoch has read them if a training resumed after its last.
      progress.seen.forEach((isSeen, chunk) => isSeen || read(chunk, 1));
      return progress.range;
    },
  };
}
