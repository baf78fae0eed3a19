import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { plasmaOf } from '@ektlab/grids';
import { writeHdf5 } from '@ektlab/io';
import { DEFAULT_PHYSICS } from '@ektlab/kernels';
import { expect, onTestFinished, test } from 'vitest';
import { drawEvent } from './draw-event.js';
import { modelGridOf } from './evolutions.js';
import { previewSample, readCells, writeCells } from './shard.js';

async function pathsFor(count) {
  const folder = await mkdtemp(join(tmpdir(), 'cells-'));
  onTestFinished(() => rm(folder, { recursive: true }));
  return Array.from({ length: count }, (_, at) => join(folder, `${at}.h5`));
}

const counting = (length, first) => Float32Array.from({ length }, (_, at) => first + at);
const raysOf = (count) =>
  Object.fromEntries(
    ['x', 'y', 'z', 'share'].map((name, at) => [name, counting(count, at * count)]),
  );
const theoryAt = (lambda, nf) => ({
  theory: { physics: { ...DEFAULT_PHYSICS, lambda }, grid: modelGridOf(nf), linear: [[lambda]] },
});

test('shards give back their cells with shared rays, their events, and the range of λ', async () => {
  const [few, many] = [2, 5].map(raysOf);
  const cells = [few, many, few].map((rays, at) => {
    const [moments, rates] = [100, -100].map((first) =>
      counting(6 * rays.x.length, first * at || 1),
    );
    return { lambda: 3 + at, rays, moments, rates };
  });
  const drawn = drawEvent({ grid: { shape: [] }, physics: DEFAULT_PHYSICS, seed: 0 }, 0);
  const events = [{ drawn, frames: [{ time: 1, tensor: { tt: drawn.event.energy } }] }];
  const shards = [theoryAt(8, 3), theoryAt(2, 3), { cells }, { events }];
  const paths = await pathsFor(shards.length);
  for (const [at, shard] of shards.entries()) await writeCells(paths[at], shard);

  const data = await readCells(paths);
  expect(data.cells).toEqual(cells);
  expect(data.cells[2].rays).toBe(data.cells[0].rays);
  expect(data.events).toEqual(events);
  expect(data.theory).toMatchObject({
    physics: { lambda: 8 },
    couplings: [2, 8],
    plasma: plasmaOf(3),
    nodes: [2, 8].map((lambda) => ({ lambda, linear: [[lambda]] })),
  });
  expect((await previewSample(paths[3], 0)).input).toEqual([...drawn.event.energy]);
});

test('the cells of a shard of version 1 are gluons at the λ of the linear rates', async () => {
  const paths = await pathsFor(2);
  await writeCells(paths[0], theoryAt(5, 0));
  await writeHdf5(paths[1], {
    attributes: { format: 'ektlab-cells', version: 1 },
    datasets: {
      contents: { data: new TextEncoder().encode('{"evolutions":[]}') },
      rays: { data: Uint32Array.of(2) },
      cells: { data: counting(20, 0) },
    },
  });
  const { cells, theory } = await readCells(paths);
  expect(cells).toEqual([
    { lambda: 5, rays: raysOf(2), moments: counting(6, 8), rates: counting(6, 14) },
  ]);
  expect(theory.couplings).toBeUndefined();
});
