import fs from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { createGrid } from '@ektlab/grids';
import { withHdf5, writeHdf5 } from '@ektlab/io';
import { scratchFolder } from '@ektlab/io/testing';
import { DEFAULT_PHYSICS } from '@ektlab/kernels';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { previewShard } from '../testing/preview-shard.js';
import { DamagedShardError } from './read.js';
import { openShards } from './stream.js';
import { writeShard } from './write.js';
import fc from 'fast-check';

const grid = createGrid({ shape: [8, 3, 4] });
const header = {
  grid,
  physics: DEFAULT_PHYSICS,
  seed: 7,
  family: 'peaks',
  split: 'train',
} as const;

const sample = (id: number, { volume } = grid) => ({
  f: volume.map((_, node) => id + 1 / (3 + node)),
  elastic: volume.map((_, node) => id - node),
  inelastic: volume.map((_, node) => id + node / 2),
  evolution: id >> 1,
  t: id / 10,
});
const samples = (start: number, end: number) =>
  Array.from({ length: end - start }, (_, k) => sample(start + k));

async function shardOf(count: number, changes = {}) {
  const path = join(scratchFolder(), 'shard.h5');
  await writeShard(path, { ...header, ...changes }, samples(0, count), {});
  return path;
}

describe('shards', () => {
  it('are read by any slice, with few files open however many there are', async () => {
    const folder = scratchFolder();
    const paths = Array.from({ length: 40 }, (_, k) => join(folder, `${k}.h5`));
    for (const [k, path] of paths.entries())
      await writeShard(path, header, samples(3 * k, 3 * k + 3), {});

    const [opened, closed] = [vi.spyOn(fs, 'openSync'), vi.spyOn(fs, 'closeSync')];
    onTestFinished(() => void vi.restoreAllMocks());
    const stillOpen = () => opened.mock.calls.length - closed.mock.calls.length;
    const shards = await openShards(paths);
    expect(shards).toMatchObject({
      count: 120,
      physics: DEFAULT_PHYSICS,
      grid: { nodes: grid.nodes },
    });
    fc.assert(
      fc.property(fc.nat(120), fc.nat(12), (start, length) => {
        const end = Math.min(start + length, 120);
        expect(samples(start, end)).toMatchObject(shards.read(start, end));
        expect(stillOpen()).toBe(16);
      }),
      { seed: 1, numRuns: 30 },
    );
    expect(() => shards.read(119, 121)).toThrow(RangeError);
    shards.close();
    expect(stillOpen()).toBe(0);
  });

  it('show a few samples with their family, evolution and time', async () => {
    expect(await previewShard(await shardOf(9), 3)).toEqual({
      ...header,
      count: 9,
      samples: [sample(0), sample(3), sample(6)],
    });
  });

  it('with quarks have a version and datasets of their own, and are read as whole states', async () => {
    const path = join(scratchFolder(), 'shard.h5');
    const qcd = createGrid({ shape: [8, 3, 4], nf: 3 });
    const written = [0, 1, 2].map((id) => sample(id, qcd));
    await writeShard(path, { ...header, grid: qcd }, written, {});
    await withHdf5(path, (file) => {
      expect(file.attributes()).toMatchObject({ version: 2, nf: 3 });
      expect(file.read('f', 1, 2)).toEqual(written[1].f.subarray(0, grid.size));
      expect(file.read('dfdt_elastic_q', 1, 2)).toEqual(written[1].elastic.subarray(grid.size));
    });
    const shards = await openShards([path]);
    onTestFinished(shards.close);
    expect(shards.grid.nodes).toEqual(qcd.nodes);
    expect(written).toMatchObject(shards.read(0, 3));
    expect(shards.readSettled(1, 3, 'inelastic')).toEqual(
      written.slice(1).map(({ f, inelastic }) => ({ f, rate: Float32Array.from(inelastic) })),
    );
    await expect(openShards([path, await shardOf(1)])).rejects.toThrow('different physics');
  });

  it('of format version 1 always open', async () => {
    const path = fileURLToPath(new URL('../testing/shard-version-1.h5', import.meta.url));
    expect(await previewShard(path, 2)).toMatchObject({ family: 'peaks', samples: samples(0, 2) });
  });

  it('that are cut short anywhere are named as damaged', async () => {
    const path = await shardOf(4);
    const whole = fs.readFileSync(path);
    for (const length of [0, 10, 600, whole.length >> 1, whole.length - 1]) {
      fs.writeFileSync(path, whole.subarray(0, length));
      const error = await openShards([path]).catch((thrown) => thrown);
      expect(error).toBeInstanceOf(DamagedShardError);
      expect(error).toMatchObject({ path, message: expect.stringContaining(`${path} is damaged`) });
    }
    fs.writeFileSync(path, whole);
    expect((await previewShard(path, 1)).count).toBe(4);
  });

  it('whose attributes are damaged are not taken for another kind of file', async () => {
    const path = await shardOf(1);
    const bytes = fs.readFileSync(path);
    bytes[bytes.indexOf('ektlab-shard')] ^= 1;
    fs.writeFileSync(path, bytes);
    await expect(openShards([path])).rejects.toThrow(DamagedShardError);
  });

  it('name the sample in which a bit has flipped', async () => {
    const path = await shardOf(4);
    const bytes = fs.readFileSync(path);
    bytes[bytes.indexOf(Buffer.from(sample(2).f.buffer))] ^= 1;
    fs.writeFileSync(path, bytes);
    const shards = await openShards([path]);
    onTestFinished(shards.close);
    expect(shards.read(0, 2)).toHaveLength(2);
    expect(() => shards.read(1, 4)).toThrow(`${path} is damaged (sample 2 fails its checksum)`);
  });

  it.each([
    [{ format: 'ektlab-shard', version: 3 }, 'version 3, and this ektlab reads up to version 2'],
    [{ title: 'mine' }, 'not an ektlab shard'],
  ])('are refused with the attributes %j', async (attributes, message) => {
    const path = join(scratchFolder(), 'other.h5');
    await writeHdf5(path, { attributes, datasets: {} });
    await expect(openShards([path])).rejects.toThrow(message);
  });

  it.each([
    [{ physics: { ...DEFAULT_PHYSICS, lambda: 5 } }, 'different physics'],
    [{ grid: createGrid({ shape: [8, 3, 4], pmax: 9 }) }, 'different grids'],
  ])('of different datasets do not mix (%#)', async (changes, message) => {
    await expect(openShards([await shardOf(1), await shardOf(1, changes)])).rejects.toThrow(
      message,
    );
  });

  it('never hold a value that is not finite', async () => {
    const path = join(scratchFolder(), 'shard.h5');
    const overflowing = { ...sample(1), elastic: sample(1).elastic.with(3, 1e300) };
    await expect(writeShard(path, header, [sample(0), overflowing], {})).rejects.toThrow(
      'sample 1',
    );
    expect(fs.existsSync(path)).toBe(false);
  });
});
