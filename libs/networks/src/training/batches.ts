import { createRandom, InputError, type Random } from '@ektlab/base';
import { allFinite, type NetworkSpec } from '../network/network.js';
import type { Rows, RowSource } from './rows.js';

/** Chunks are read in a random order until they fill this much, and their rows are then mixed. */
const BUFFER_BYTES = 64 * 2 ** 20;
/** A row of up to this many values is copied sooner than a view of it is made. */
const NARROW = 64;
/** Of this many neighbouring chunks, which mostly share a file, a run has so many. */
const [NEIGHBOURS, RUN] = [128, 16];
const FEWEST_READS = 64;

export interface Batching {
  readonly spec: Pick<NetworkSpec, 'inputs' | 'outputs'>;
  readonly batchSize: number;
  readonly seed: number;
  readonly epoch: number;
}

function permutation(length: number, random: Random): Uint32Array {
  const order = new Uint32Array(length);
  for (let at = 0; at < length; at++) {
    const other = random.integer(0, at);
    order[at] = order[other];
    order[other] = at;
  }
  return order;
}

function inPieces(values: readonly number[], size: number): number[][] {
  const length = Math.ceil(values.length / size);
  return Array.from({ length }, (_, k) => values.slice(k * size, (k + 1) * size));
}

/**
 * A random order for reads of `together` rows. Opening a file for each would cost more than reading it, so
 * the runs of a few places are read together, mixed.
 */
function permutationInRuns(length: number, random: Random, together: number): number[] {
  const shuffled = <T>(values: readonly T[]): T[] =>
    Array.from(permutation(values.length, random), (at) => values[at]);
  const mixed = (order: number[]): number[] =>
    inPieces(order, NEIGHBOURS / together).flatMap(shuffled);
  const runs = inPieces(mixed(Array.from({ length }, (_, chunk) => chunk)), RUN / together);
  return mixed(shuffled(runs).flat());
}

/**
 * A call of HDF5 costs as much as the bytes of several wide rows. But adjacent rows are alike, and a
 * network learns less from a batch of only a few reads.
 */
function readTogether(batchSize: number): number {
  return [4, 2].find((rows) => batchSize >= rows * FEWEST_READS) ?? 1;
}

function assertFinite({ inputs, targets }: Rows, chunk: number): void {
  if (allFinite(inputs) && allFinite(targets)) return;
  throw new InputError(
    `Chunk ${chunk} of the training data holds NaN or an infinity. Remove those samples.`,
  );
}

/** Checks a chunk, and gives the number of its rows. */
function countRows(rows: Rows, chunk: number, { spec, epoch }: Batching): number {
  const { inputs, targets, weights } = rows;
  const count = inputs.length / spec.inputs;
  const place = `Chunk ${chunk} of the training data`;
  const isWhole = Number.isInteger(count) && targets.length === count * spec.outputs;
  if (!isWhole || (weights && weights.length !== count)) {
    throw new InputError(
      `${place} has ${inputs.length} inputs, ${targets.length} targets and ${weights?.length ?? 'no'} ` +
        `weights, which are not whole rows of ${spec.inputs}, ${spec.outputs} and 1.`,
    );
  }
  if (epoch > 1 || !weights?.some((weight) => !(weight >= 0 && weight < Infinity))) return count;
  assertFinite(rows, chunk);
  throw new InputError(`${place} has a row whose weight is negative or not finite.`);
}

/** Tells bad data from a diverging training. It is a pass over all rows, so ask only after a failure. */
export async function assertFiniteRows(source: RowSource): Promise<void> {
  for (let chunk = 0; chunk < source.chunks; chunk++) {
    assertFinite(await source.read(chunk, 1), chunk);
  }
}

function copyRow(
  from: Float32Array,
  row: number,
  to: Float32Array,
  place: number,
  width: number,
): void {
  const [start, end] = [row * width, (row + 1) * width];
  if (width > NARROW) return to.set(from.subarray(start, end), place * width);
  for (let at = start, next = place * width; at < end;) to[next++] = from[at++];
}

/** Every row of an epoch once, in a seeded order. Each batch overwrites the one before it. */
export async function* shuffledBatches(
  source: RowSource,
  batching: Batching,
): AsyncGenerator<Required<Rows>> {
  const { spec, seed, epoch } = batching;
  const random = createRandom(seed, 'shuffle', epoch);
  const batchSize = Math.min(batching.batchSize, source.count);
  const inputs = new Float32Array(batchSize * spec.inputs);
  const targets = new Float32Array(batchSize * spec.outputs);
  const weights = new Float32Array(batchSize);
  const together = source.fleeting ? readTogether(batchSize) : 1;
  const reads = Math.ceil(source.chunks / together);
  const order = source.fleeting
    ? permutationInRuns(reads, random, together)
    : permutation(reads, random);
  const room = source.fleeting ? 1 : BUFFER_BYTES;
  let filled = 0;

  for (let next = 0; next < order.length;) {
    const buffer: Rows[] = [];
    const starts = [0];
    for (let bytes = 0; bytes < room && next < order.length; next++) {
      const chunk = together * order[next];
      const rows = await source.read(chunk, epoch, Math.min(together, source.chunks - chunk));
      starts.push(starts[buffer.length] + countRows(rows, chunk, batching));
      buffer.push(rows);
      bytes += rows.inputs.byteLength + rows.targets.byteLength;
    }

    const owners = new Uint32Array(starts[buffer.length]);
    for (const at of buffer.keys()) owners.fill(at, starts[at], starts[at + 1]);
    for (const index of permutation(owners.length, random)) {
      const rows = buffer[owners[index]];
      const row = index - starts[owners[index]];
      copyRow(rows.inputs, row, inputs, filled, spec.inputs);
      copyRow(rows.targets, row, targets, filled, spec.outputs);
      weights[filled++] = rows.weights?.[row] ?? 1;
      if (filled < batchSize) continue;
      yield { inputs, targets, weights };
      filled = 0;
    }
  }

  if (filled === 0) return;
  yield {
    inputs: inputs.subarray(0, filled * spec.inputs),
    targets: targets.subarray(0, filled * spec.outputs),
    weights: weights.subarray(0, filled),
  };
}
