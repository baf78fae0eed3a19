import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { dataSchema, generateShard, planShards } from '@ektlab/datasets';
import { previewShard } from '@ektlab/datasets/testing';
import { importPairs } from '@ektlab/formats';
import { createGrid, moments, thermalState } from '@ektlab/grids';
import { DEFAULT_PHYSICS as physics } from '@ektlab/kernels';
import { peerPython } from '@ektlab/tools';
import { afterAll, describe, expect, it } from 'vitest';

const folder = mkdtempSync(join(tmpdir(), 'ektlab h5py '));
const executable = peerPython('interop');
const python = (script: string) =>
  execFileSync(executable, ['-c', script], { cwd: folder, encoding: 'utf8' });
afterAll(() => rmSync(folder, { recursive: true }));

const importFile = (name: string, shape: number[]) =>
  importPairs(join(folder, name), join(folder, `${name} shards`), {
    grid: createGrid({ shape }),
    physics,
    validationShare: 0.2,
    seed: 0,
  });

describe('h5py', () => {
  it('reads a shard as the manual lays it out', async () => {
    const data = dataSchema.parse({
      samples: 5,
      families: [{ kind: 'thermal-gaussians' }],
      events: 500,
    });
    const [plan] = planShards(data, { grid: { shape: [8, 5, 6] }, physics, seed: 3 });
    const path = join(folder, 'shard.h5');
    await generateShard(plan, path, () => expect.unreachable());
    const { grid, samples } = await previewShard(path, 4);

    const seen = JSON.parse(
      python(`
import h5py, json, zlib
with h5py.File("shard.h5") as file:
    rows = [file[name][2].astype("<f8").tobytes() for name in ("f", "dfdt_elastic", "dfdt_inelastic")]
    print(json.dumps({
        "attributes": dict(file.attrs), "shape": file["f"].shape, "p": file["p"][:].tolist(),
        "f": file["f"][2, 3, 1, 4], "elastic": file["dfdt_elastic"][2, 3, 1, 4],
        "evolution": file["evolution"][:].tolist(),
        "checksum": file["checksum"][2] == zlib.crc32(b"".join(rows)),
    }, default=lambda number: number.item()))`),
    );
    const node = 3 * 30 + 1 * 6 + 4;
    expect(seen).toMatchObject({
      attributes: { ...physics, version: 1, seed: 3, family: 'thermal-gaussians', split: 'train' },
      shape: [4, 8, 5, 6],
      p: grid.nodes.p,
      f: samples[2].f[node],
      elastic: samples[2].elastic[node],
      evolution: [0, 2, 4, 6],
      checksum: true,
    });
    expect(JSON.parse(seen.attributes.provenance)).toEqual(plan);
  });

  it("writes pairs with the manual's script, and they are imported", async () => {
    const manual = readFileSync(new URL('../../docs/data.md', import.meta.url), 'utf8');
    python(`
import numpy as np
p, evolution = np.geomspace(0.001, 60, 120), np.arange(10) // 2
T = np.linspace(0.5, 3, 10)[:, None]
f = 1 / np.expm1(p / T)
elastic, inelastic = T * f, 2 * T * f
${/```python\n(.*?)```/s.exec(manual)?.[1]}`);
    const { shards } = await importFile('pairs.h5', [32]);
    expect(shards.map(({ samples }) => samples)).toEqual([8, 2]);
    const { grid, samples } = await previewShard(shards[0].path, 8);
    const thermal = thermalState(grid, 1);
    for (const { f, inelastic } of samples) {
      f.forEach((value, i) => expect(value / thermal[i]).toBeCloseTo(1, 9));
      expect(moments(grid, inelastic).energy / moments(grid, thermal).energy).toBeCloseTo(2, 2.5);
    }
  });

  it('writes moving 3D pairs in any float type and storage, and they import alike', async () => {
    python(`
import h5py, numpy as np
p, c, phi = np.geomspace(0.05, 60, 48), np.linspace(-1, 1, 21), np.arange(16) * np.pi / 8
P, C, F = np.meshgrid(p, c, phi, indexing="ij")
doppler = (1 - 0.2 * np.sqrt(1 - C**2) * np.sin(F)) / np.sqrt(1 - 0.2**2)
f = np.array([1 / np.expm1(P * doppler / T) for T in (1.5, 2)])
rate = f * doppler * np.array([1.5, 2])[:, None, None, None]
for name, dtype, storage in [
    ("double", "<f8", {}), ("big-endian", ">f8", {}), ("lzf", "<f8", dict(compression="lzf")),
    ("single", "<f4", dict(compression="gzip", shuffle=True, fletcher32=True)), ("half", "<f2", {}),
]:
    with h5py.File(name + ".h5", "w") as file:
        file.attrs["screening"] = np.bytes_("isoHTL")
        for key, values in dict(p=p, cos_theta=c, phi=phi, f=f, dfdt_elastic=rate, dfdt_inelastic=rate).items():
            file.create_dataset(key, data=values.astype(dtype), **storage)`);
    for (const name of ['double', 'big-endian', 'single']) {
      const { shards } = await importFile(`${name}.h5`, [16, 9, 8]);
      const { grid, samples } = await previewShard(shards[0].path, 1);
      const expected = moments(grid, thermalState(grid, 1));
      for (const values of [samples[0].f, samples[0].elastic]) {
        const { number, pxx, pyy } = moments(grid, values);
        expect(number / expected.number, name).toBeCloseTo(1, 2);
        expect(pyy / pxx, name).toBeCloseTo(1, 2);
      }
    }
    await expect(importFile('lzf.h5', [16, 9, 8])).rejects.toThrow(
      /lzf\.h5.*lzf.*Save it with gzip/,
    );
    await expect(importFile('half.h5', [16, 9, 8])).rejects.toThrow('float32 or float64');
    await expect(importFile('double.h5', [16])).rejects.toThrow('48x21x16, with angles');
  });
});
