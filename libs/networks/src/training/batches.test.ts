import fc from 'fast-check';
import { describe, expect, it, vi } from 'vitest';
import { shuffledBatches } from './batches.js';
import { cacheRows } from './rows.js';

/** Row i has the inputs (i, −i), the target 2i and the weight 3i. */
function numberedRows(sizes) {
  let count = 0;
  const chunks = sizes.map((length) => {
    const numbers = Array.from({ length }, () => ++count);
    return {
      inputs: Float32Array.from(numbers.flatMap((i) => [i, -i])),
      targets: Float32Array.from(numbers, (i) => 2 * i),
      weights: Float32Array.from(numbers, (i) => 3 * i),
    };
  });
  return { count, chunks: chunks.length, read: (chunk) => chunks[chunk] };
}

async function epochOf(source, batchSize, epoch = 1) {
  const batches = [];
  const spec = { inputs: 2, outputs: 1 };
  for await (const { inputs, targets, weights } of shuffledBatches(source, {
    spec,
    batchSize,
    seed: 0,
    epoch,
  })) {
    batches.push(
      [...weights].map((weight, at) => [inputs[2 * at], inputs[2 * at + 1], targets[at], weight]),
    );
  }
  return batches;
}

/** Chunks of one row and 8 MiB. */
function largeChunks(chunks) {
  const half = new Float32Array(2 ** 20);
  return { count: chunks, chunks, read: vi.fn(() => ({ inputs: half, targets: half })) };
}

describe('an epoch', () => {
  it('holds every row once and whole, in full batches but for the last', async () => {
    const sizes = fc.array(fc.nat(9), { maxLength: 6 });
    const property = fc.asyncProperty(
      sizes,
      fc.integer({ min: 1, max: 12 }),
      async (chunks, batchSize) => {
        const source = numberedRows(chunks);
        const batches = await epochOf(source, batchSize);
        const expected = Array.from({ length: source.count }, (_, at) =>
          [1, -1, 2, 3].map((x) => x * (at + 1)),
        );
        expect(batches.flat().sort(([a], [b]) => a - b)).toEqual(expected);
        expect(batches).toHaveLength(Math.ceil(source.count / batchSize));
      },
    );
    await fc.assert(property, { seed: 1 });
  });

  it('mixes the chunks, in a new order each epoch', async () => {
    const source = numberedRows([50, 50, 50, 50]);
    const [[first], [second]] = [await epochOf(source, 40, 1), await epochOf(source, 40, 2)];
    expect(new Set(first.map(([i]) => Math.ceil(i / 50))).size).toBe(4);
    expect(second).not.toEqual(first);
  });

  it('reads fleeting rows once each, in runs of neighbours from all over the data', async () => {
    const { read } = numberedRows([...Array(1250).fill(4), 3]);
    const source = {
      ...{ count: 5003, chunks: 5003, fleeting: true },
      read(chunk, epoch, count) {
        expect(count).toBe(chunk < 5000 ? 4 : 3);
        return read(chunk / 4, epoch);
      },
    };
    const batches = await epochOf(source, 256);
    const rows = batches.flat().map(([i]) => i - 1);
    expect(rows.toSorted((a, b) => a - b)).toEqual([...Array(5003).keys()]);
    const files = rows.map((row) => Math.floor(row / 128));
    const distinct = (start, count) => new Set(files.slice(start, start + count)).size;
    expect(distinct(0, 32)).toBeGreaterThan(3);
    expect(distinct(128, 128)).toBeLessThanOrEqual(9);
    expect(distinct(0, 1024)).toBeGreaterThan(25);
    const chunks = rows.filter((_, at) => at % 4 === 0).map((row) => row >> 2);
    expect(chunks.filter((chunk, at) => chunk === chunks[at - 1] + 1).length).toBeLessThan(30);
  });

  it('reads fleeting rows one by one for a small batch', async () => {
    const source = { ...numberedRows(Array(1000).fill(1)), fleeting: true };
    const rows = (await epochOf(source, 64)).flat().map(([i]) => i - 1);
    expect(rows.toSorted((a, b) => a - b)).toEqual([...Array(1000).keys()]);
    expect(rows.filter((row, at) => row === rows[at - 1] + 1).length).toBeLessThan(30);
  });

  it('reads no more than 64 MiB ahead of its batches', async () => {
    const source = largeChunks(20);
    const spec = { inputs: 2 ** 20, outputs: 2 ** 20 };
    const ahead = [];
    let rows = 0;
    for await (const { weights } of shuffledBatches(source, {
      spec,
      batchSize: 3,
      seed: 0,
      epoch: 2,
    })) {
      rows += weights.length;
      ahead.push(source.read.mock.calls.length - rows);
    }
    expect(rows).toBe(20);
    expect(Math.max(...ahead)).toBeLessThanOrEqual(8);
  });
});

it('a cache keeps 128 MiB of chunks, and reads the rest again', async () => {
  const source = largeChunks(20);
  const cached = cacheRows(source);
  for (const epoch of [1, 2])
    for (let chunk = 0; chunk < 20; chunk++) await cached.read(chunk, epoch);
  expect(source.read).toHaveBeenCalledTimes(20 + 4);
});
