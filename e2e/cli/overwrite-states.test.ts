import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { ektlab, scratchFolder } from '../testing/ektlab.js';

const scratch = scratchFolder();
afterAll(scratch.remove);
const at = (name: string) => join(scratch.path, name);
const run = (text: string) => ektlab(text.split(' '), { cwd: scratch.path });
const KERNEL = 'kernel --events 2000 --workers 1';
const EVOLVE = 'evolve --times 0,1 --no-collisions';

test('an HDF5 file is replaced by its own request, but not once its input has changed', async () => {
  function writeState(temperature: number) {
    const momenta = Array.from({ length: 40 }, (_, i) => 0.02 * 1.2 ** i);
    writeFileSync(at('f.txt'), momenta.map((p) => `${p} ${Math.exp(-p / temperature)}\n`).join(''));
  }
  const command = `${KERNEL} --input f.txt --out rates.h5`;
  writeState(1);
  expect((await run(command)).code).toBe(0);
  expect((await run(`${command} --json`)).code).toBe(0);
  const first = readFileSync(at('rates.h5'));
  writeState(1.1);
  expect(await run(command)).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/rates\.h5 holds the result of another request.*--overwrite/),
  });
  expect(readFileSync(at('rates.h5')).equals(first)).toBe(true);
});

test.each([KERNEL, EVOLVE])('%s replaces a table only with --overwrite', async (command) => {
  writeFileSync(at('mine.csv'), 'mine');
  const args = `${command} --f exp(-p) --out mine.csv`;
  expect(await run(args)).toMatchObject({ code: 2, stdout: '' });
  expect(readFileSync(at('mine.csv'), 'utf8')).toBe('mine');
  expect((await run(`${args} --overwrite`)).code).toBe(0);
  expect(readFileSync(at('mine.csv'), 'utf8')).toMatch(/^(t,)?p,f,/);
  expect(readdirSync(scratch.path).filter((name) => name.startsWith('.'))).toEqual([]);
});
