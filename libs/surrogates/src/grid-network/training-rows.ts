import { isDeepStrictEqual } from 'node:util';
import { createRandom } from '@ektlab/base';
import { thermalState, type Grid } from '@ektlab/grids';
import type { LabelledStates } from '@ektlab/kernels';
import { cacheRows, type Rows, type RowSource } from '@ektlab/networks';
import { sort } from 'd3-array';
import type { Scales, Target } from '../family/model.js';
import {
  createEquilibriumFinder,
  finalEquilibrium,
  type RelaxingState,
} from '../state/final-equilibrium.js';
import type { EncodedState, GridEncoding } from './encoding.js';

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

/** Stored states all have one energy and no momentum, up to their rounding to single precision. */
export const STORED_PRECISION = 3e-7;

/** A column smaller than this share of the largest is not magnified further: it is mostly noise. */
const COLUMN_FLOOR = 0.1;

/** States whose rates are below this share of the median count as if they had that much. */
const SIZE_FLOOR = 0.3;

/** Names the states of these sets, if each has a name. */
export function identityOf(sets: readonly LabelledStates[]): string | undefined {
  const names = sets.map(({ identity }) => identity);
  return names.includes(undefined) ? undefined : JSON.stringify(names);
}

function exampleReader(
  { encoding, target, modelGrid, scales }: Dataset,
  set: LabelledStates,
): (start: number, end: number) => Example[] {
  const { grid } = set;
  const encode = encoding.createEncoder(modelGrid, grid, scales);
  const find = createEquilibriumFinder(grid, STORED_PRECISION);
  return (start, end) =>
    set.read(start, end).map(({ f, [target]: rate }) => {
      const equilibrium = finalEquilibrium(grid, f, find);
      return { grid, f, equilibrium, rate, encoded: encode(f, equilibrium) };
    });
}

/** Reads about `most` states that are spread evenly over the sets. */
export function spreadOver<T>(
  sets: readonly LabelledStates[],
  most: number,
  readerOf: (set: LabelledStates) => (at: number) => T,
): T[] {
  const total = sets.reduce((sum, { count }) => sum + count, 0);
  const share = Math.min(most, total) / total;
  return sets.flatMap((set) => {
    const read = readerOf(set);
    const count = Math.ceil(share * set.count);
    // A random place in each stride, since a fixed one could always meet the same snapshot.
    const random = createRandom('survey');
    return Array.from({ length: count }, (_, k) => {
      const [start, end] = [k, k + 1].map((edge) => Math.floor((edge * set.count) / count));
      return read(random.integer(start, Math.max(start, end - 1)));
    });
  });
}

/** Evenly spread examples, as many as fit a fixed amount of memory. */
export function survey(dataset: Dataset, most = MOST_SURVEYED): Example[] {
  return spreadOver(dataset.sets, Math.min(most, SURVEY_NODES / dataset.modelGrid.size), (set) => {
    const read = exampleReader(dataset, set);
    return (at) => read(at, at + 1)[0];
  });
}

function meanSquare(values: Float32Array): number {
  let sum = 0;
  for (let i = 0; i < values.length; i++) sum += values[i] * values[i];
  return sum / values.length;
}

/** Of two middle values it gives the upper one, where d3's own would give their mean. */
export function median(values: readonly number[]): number {
  return sort(values)[values.length >> 1];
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
  return {
    input: columnScales(seen, inputs, outputs),
    output: columnScales(wanted, outputs, outputs),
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

export interface TrainingRows extends RowSource {
  /** Reads the states that no epoch has, as when a training resumed after its last. */
  meetUnseen(): void;
}

/** One state as the network sees it, with a row for each ray of its own grid if it takes rays. */
interface StateRows extends Pick<Rows, 'inputs' | 'targets'> {
  readonly state: RelaxingState;
}

/** The next read may overwrite the states. */
function rowReader(
  dataset: Dataset,
  set: LabelledStates,
): (start: number, end: number) => StateRows[] {
  const { encoding, target, modelGrid } = dataset;
  const { grid } = set;
  const readSettled = set.readSettled?.bind(set);
  const { createSettledEncoder } = encoding;
  if (readSettled && createSettledEncoder && isDeepStrictEqual(grid.nodes, modelGrid.nodes)) {
    const encode = createSettledEncoder(modelGrid);
    const equilibrium = finalEquilibrium(grid, thermalState(grid, 1));
    const spares: Float32Array[] = [];
    return (start, end) =>
      readSettled(start, end, target).map((state, k) => ({
        ...encode(state, (spares[k] ??= new Float32Array(2 * grid.size))),
        state: { grid, f: state.f, equilibrium },
      }));
  }
  const read = exampleReader(dataset, set);
  return (start, end) =>
    read(start, end).map((example) => ({
      inputs: example.encoded.inputs,
      targets: example.encoded.targets(example.rate),
      state: example,
    }));
}

/** The dataset's rows, read on demand. `onState` hears of each state when it is first read. */
export function trainingRows(
  dataset: Dataset,
  onState: (state: RelaxingState) => void,
): TrainingRows {
  const { encoding, modelGrid, sets } = dataset;
  const { inputs: width, outputs } = encoding.shape(modelGrid);
  const rowsEach = encoding.rowPerRay ? modelGrid.rays : 1;
  const statesEach = Math.ceil(CHUNK_NODES / modelGrid.size);
  const chunks = sets.flatMap((set) => {
    const read = rowReader(dataset, set);
    return Array.from({ length: Math.ceil(set.count / statesEach) }, (_, k) => ({
      read,
      start: k * statesEach,
      end: Math.min((k + 1) * statesEach, set.count),
    }));
  });
  const typical = encoding.relativeLoss
    ? median(survey(dataset).map(({ encoded, rate }) => meanSquare(encoded.targets(rate))))
    : 0;
  const seen = new Uint8Array(chunks.length);
  // New memory for each wide row would take longer than all else but the network's products.
  const fleeting = statesEach === 1 && !encoding.rowPerRay;
  const spares = [new Float32Array(), new Float32Array()];

  /** The states of adjacent chunks, with one read for each set that they are in. */
  function statesOf(first: number, count = 1): StateRows[] {
    const { read, start } = chunks[first];
    const own = chunks.slice(first, first + count).filter((chunk) => chunk.read === read);
    const states = read(start, own[own.length - 1].end);
    const next = first + own.length;
    if (seen.subarray(first, next).includes(0)) for (const { state } of states) onState(state);
    seen.fill(1, first, next);
    return own.length < count ? [...states, ...statesOf(next, count - own.length)] : states;
  }

  function read(chunk: number, _epoch: number, together?: number): Rows {
    const states = statesOf(chunk, together);
    const count = states.length * rowsEach;
    const weights = new Float32Array(count).fill(1);
    for (const [k, { targets }] of typical > 0 ? states.entries() : []) {
      const weight = typical / (meanSquare(targets) + SIZE_FLOOR ** 2 * typical);
      weights.fill(weight, k * rowsEach, (k + 1) * rowsEach);
    }

    const random = createRandom('rays', chunk);
    const [inputs, targets] = [count * width, count * outputs].map((length, k) => {
      if (!fleeting || spares[k].length < length) spares[k] = new Float32Array(length);
      return spares[k].subarray(0, length);
    });
    states.forEach((given, index) => {
      const first = index * rowsEach;
      const rows = encoding.rowPerRay
        ? raysByShare(given.state.grid, rowsEach, random.uniform())
        : [0];
      rows.forEach((row, k) => {
        inputs.set(given.inputs.subarray(row * width, (row + 1) * width), (first + k) * width);
        targets.set(
          given.targets.subarray(row * outputs, (row + 1) * outputs),
          (first + k) * outputs,
        );
      });
    });
    return { inputs, targets, weights };
  }

  const states = sets.reduce((sum, { count }) => sum + count, 0);
  return {
    ...cacheRows({ count: states * rowsEach, chunks: chunks.length, fleeting, read }),
    meetUnseen: () => seen.forEach((isSeen, chunk) => isSeen || statesOf(chunk)),
  };
}
