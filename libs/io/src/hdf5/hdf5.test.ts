import fs from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished, vi } from 'vitest';
import { scratchFolder } from '../testing/scratch-folder.js';
import { openHdf5, withHdf5 } from './read.js';
import { writeHdf5 } from './write.js';

const contents = {
  attributes: { version: 3, lambda: 0.5, note: 'cos θ' },
  datasets: { table: { data: Float32Array.of(1, 2, 3, 4, 5, 6), shape: [3, 2] } },
};

describe('an HDF5 file', () => {
  it('gives back its attributes, shapes and rows', async () => {
    const path = join(scratchFolder(), 'new folder', 'ξ.h5');
    await writeHdf5(path, contents);
    const file = await openHdf5(path);
    expect(['version', 'lambda', 'note', 'absent'].map((name) => file.attribute(name))).toEqual([
      3,
      0.5,
      'cos θ',
      undefined,
    ]);
    expect([file.shape('table'), file.shape('absent')]).toEqual([[3, 2], undefined]);
    expect(file.read('table', 1, 2)).toEqual(Float64Array.of(3, 4));
    for (const target of [new Float32Array(5).subarray(1), new Float64Array(4)]) {
      file.readInto('table', 1, target);
      expect([...target]).toEqual([3, 4, 5, 6]);
      expect(() => file.readInto('table', 2, target)).toThrow(`${path} cannot be read`);
    }
    expect(() => file.read('f')).toThrow(`${path} has no dataset "f": it holds table`);
    file.close();
  });

  it('has the same bytes whenever it is written', async () => {
    const folder = scratchFolder();
    await writeHdf5(join(folder, 'a.h5'), contents);
    vi.setSystemTime('2040-01-01');
    onTestFinished(() => void vi.useRealTimers());
    await writeHdf5(join(folder, 'b.h5'), contents);
    expect(fs.readFileSync(join(folder, 'b.h5'))).toEqual(fs.readFileSync(join(folder, 'a.h5')));
    expect(Date.now()).toBe(Date.parse('2040-01-01'));
  });

  it('that is missing, a folder or of another format is refused by name', async () => {
    const folder = scratchFolder();
    const [missing, text] = [join(folder, 'missing.h5'), join(folder, 'text.h5')];
    fs.writeFileSync(text, 'p,f\n');
    await expect(openHdf5(missing)).rejects.toThrow(`${missing} does not exist`);
    await expect(openHdf5(folder)).rejects.toThrow(`${folder} is not a file`);
    await expect(openHdf5(text)).rejects.toThrow(`${text} cannot be read as HDF5`);
  });

  it('whose texts were overwritten with zeros is refused, and does not hang the reader', async () => {
    const path = join(scratchFolder(), 'zeros.h5');
    await writeHdf5(path, contents);
    const bytes = fs.readFileSync(path);
    const texts = bytes.indexOf('GCOL') + 16;
    fs.writeFileSync(path, bytes.fill(0, texts, texts + 512));
    const file = await openHdf5(path);
    expect(() => file.attribute('note')).toThrow('cannot be read as HDF5 (Illegal byte sequence)');
    file.close();
  });

  it('that is cut short or has a damaged chunk leaves no descriptor open', async () => {
    const path = join(scratchFolder(), 'damaged.h5');
    const data = new Float64Array(500).map((_, at) => Math.sin(at));
    await writeHdf5(path, { datasets: {}, layers: [{ f: { data } }] });
    const bytes = fs.readFileSync(path);
    const before = fs.readdirSync('/dev/fd').length;
    const spoiled = Buffer.from(bytes).fill(255, bytes.length - 500, bytes.length - 400);
    for (const damaged of [bytes.subarray(0, 3000), spoiled]) {
      fs.writeFileSync(path, damaged);
      await expect(withHdf5(path, (file) => file.read('f'))).rejects.toThrow(/as HDF5 \(\w+/);
    }
    expect(fs.readdirSync('/dev/fd')).toHaveLength(before);
    fs.writeFileSync(path, bytes);
    expect(await withHdf5(path, (file) => file.read('f'))).toEqual(data);
  });

  it('is left as it was when the disk is full, and the error names it', async () => {
    const folder = scratchFolder();
    const path = join(folder, 'kept.h5');
    await writeHdf5(path, contents);
    const before = fs.readFileSync(path);

    const { writeSync } = fs;
    const full = vi.spyOn(fs, 'writeSync').mockImplementation((...parameters) => {
      if (parameters[3] > 100_000) throw Object.assign(new Error('full'), { code: 'ENOSPC' });
      return writeSync(...parameters);
    });
    onTestFinished(() => full.mockRestore());
    const large = { datasets: { f: { data: new Float64Array(50_000) } } };
    await expect(writeHdf5(path, large)).rejects.toThrow(
      `${path} could not be written (No space left on device)`,
    );
    expect(fs.readdirSync(folder)).toEqual(['kept.h5']);
    expect(fs.readFileSync(path)).toEqual(before);

    full.mockRestore();
    await writeHdf5(path, large);
    expect(fs.statSync(path).size).toBeGreaterThan(400_000);
  });
});
