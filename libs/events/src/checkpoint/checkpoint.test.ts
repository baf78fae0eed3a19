import { existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { createRandom } from '@ektlab/base';
import { scratchFolder } from '@ektlab/io/testing';
import { afterEach, expect, test, vi } from 'vitest';
import { runTransport } from '../run-transport.js';
import { blocksOf, bytesOf, readCheckpoint } from './file.js';
import { openKeeper } from './keeper.js';

afterEach(() => vi.restoreAllMocks());

const EVENT = {
  energy: '30+20*x',
  size: 2,
  cells: [3, 1],
  periodic: true,
  azimuths: 8,
  polarStep: 1,
  timeStep: 0.4,
  times: [0.2, 0.4, 0.7],
  workers: 1,
};
const RTA = { ...EVENT, collisions: 'rta', etaOverS: 0.2, nf: 2 };
const SOLVER = { ...EVENT, collisions: 'solver', events: 256, nodes: 12, momenta: 12 };

const newFile = () => join(scratchFolder(), 'out.h5');
const checkpointsOf = (out) => {
  const folder = join(out, '../.ektlab-checkpoints');
  return existsSync(folder) ? readdirSync(folder).map((name) => join(folder, name)) : [];
};

/** Runs a request, with a checkpoint at each step if it is to be stopped on the way. */
async function run(request, stopAt = Infinity) {
  const controller = new AbortController();
  const heard = [];
  const hear = (message) => heard.push(message);
  const outcome = await runTransport(
    { ...request, ...(stopAt < 1 && { checkpointEvery: 0 }) },
    {
      signal: controller.signal,
      onProgress: (fraction) => fraction > stopAt && controller.abort('stopped'),
      onNotice: hear,
      onWarning: hear,
    },
  ).catch((error) => void expect(error).toBe('stopped'));
  return { events: outcome?.events, told: heard.join('\n') };
}

test.each([
  [
    'quarks on slices',
    { ...RTA, energy: '30+20*x*eta', slices: 3, etaSize: 1.5 },
    /resumes from its checkpoint at 0\.\d+ fm\./,
  ],
  ['the solver', { ...SOLVER, cells: [1], times: [0.2, 0.5] }, /resumes from its checkpoint/],
  ['error bars', { ...EVENT, errorBars: true }, /resumes from its .* of member [2-9]/],
])('a run with %s that was stopped twice writes the same file', async (_, request, notice) => {
  const [whole, out] = [newFile(), newFile()];
  const { events } = await run({ ...request, out: whole });
  expect((await run({ ...request, out }, 0.3)).told).toMatch(/formula has a checkpoint in/);
  await run({ ...request, out }, 0.65);
  const resumed = await run({ ...request, out });
  expect(resumed.told).toMatch(notice);
  expect(resumed.events).toEqual(events);
  expect(readFileSync(out).equals(readFileSync(whole))).toBe(true);
  expect(readdirSync(join(out, '..'))).toEqual(['out.h5']);
});

test('a run without an output resumes from the workspace', async () => {
  const workspace = join(scratchFolder(), 'runs');
  const { events } = await run({ ...RTA, workspace });
  expect(existsSync(workspace)).toBe(false);
  await run({ ...RTA, workspace }, 0.5);
  expect(await run({ ...RTA, workspace })).toEqual({
    events,
    told: expect.stringContaining('resumes from'),
  });
  expect(readdirSync(workspace)).toEqual([]);
});

test.each([{ etaOverS: 0.3 }, { energy: '30+21*x' }])(
  'a request with %o neither uses nor harms the checkpoint of another',
  async (change) => {
    const out = newFile();
    await run({ ...RTA, out }, 0.5);
    const other = await run({ ...RTA, ...change, out, checkpointEvery: 0 });
    expect(other.told).toMatch(/is a checkpoint of another request/);
    expect(other.told).not.toMatch(/resumes/);
    expect((await run({ ...RTA, out, overwrite: true })).told).toMatch(/resumes from/);
  },
);

test('a checkpoint that is cut short gives way to a whole run, and what a kill left is removed', async () => {
  const out = newFile();
  const { events } = await run({ ...RTA, out: newFile() });
  await run({ ...RTA, out }, 0.5);
  const [path] = checkpointsOf(out);
  writeFileSync(path, readFileSync(path).subarray(0, -20));
  writeFileSync(`${path}.1234.partial`, 'half');
  const again = await run({ ...RTA, out });
  expect(again).toEqual({ events, told: expect.stringMatching(/cannot resume .* is cut short/) });
  expect(checkpointsOf(out)).toEqual([]);
});

test('a checkpoint comes back whole, or not at all if any byte has changed or is missing', async () => {
  const notes = {
    odd: [NaN, -0, undefined],
    field: Float64Array.of(1, 2),
    flags: new Uint8Array(0),
  };
  const rays = new Float32Array(new SharedArrayBuffer(20), 4, 3).fill(7);
  const bytes = Buffer.concat([...bytesOf(blocksOf('mine', { notes, arrays: [rays] }))]);
  const path = join(scratchFolder(), 'bytes');
  async function readBack(content, record = 'mine') {
    writeFileSync(path, content);
    const saved = await readCheckpoint(path, record, () => {});
    const into = new Float32Array(3);
    return (await saved?.read([into])) ? [saved.notes, into] : undefined;
  }
  expect(await readBack(bytes)).toEqual([notes, Float32Array.of(7, 7, 7)]);
  expect(await readBack(bytes, 'hers')).toBeUndefined();
  const random = createRandom(1);
  for (let at = 0; at < bytes.length; at += 3) {
    const changed = Buffer.from(bytes);
    changed[at] ^= 1 << random.integer(0, 7);
    expect(await readBack(changed)).toBeUndefined();
    expect(await readBack(bytes.subarray(0, at))).toBeUndefined();
  }
});

/** A keeper on a clock that the test sets, with the times at which it offered a checkpoint. */
async function keeperOnClock(bytes, listeners = {}, hasRoom = true) {
  const clock = { seconds: 0, offers: [] };
  vi.spyOn(performance, 'now').mockImplementation(() => 1000 * clock.seconds);
  const remote = {
    hasRoom: async () => clock.offers.push(clock.seconds) && hasRoom,
    send: async () => void (clock.seconds += 2),
  };
  const path = newFile();
  const { controls, close } = await openKeeper(
    { name: 'a', record: 'r' },
    { path, remote },
    listeners,
  );
  async function step() {
    clock.seconds++;
    await controls.onPause({ notes: {}, arrays: [new Uint8Array(bytes)] });
  }
  return { clock, step, close, path, signal: controls.signal };
}

test('checkpoints come the more seldom the more they cost', async () => {
  const { clock, step, close } = await keeperOnClock(100);
  while (clock.seconds < 120) await step().then(close);
  expect(clock.offers).toEqual([5, 55, 105]);
});

test('a run that is stopped ends its step and saves it', async () => {
  const controller = new AbortController();
  const { step, close, path, signal } = await keeperOnClock(100, { signal: controller.signal });
  for (let steps = 0; steps < 3; steps++) await step();
  controller.abort('stopped');
  expect([signal.aborted, existsSync(path)]).toEqual([false, false]);
  await expect(step()).rejects.toBe('stopped');
  await close();
  expect(existsSync(path)).toBe(true);
});

test('a disk with no room gives one warning, and the run goes on', async () => {
  const onWarning = vi.fn();
  const { clock, step, path } = await keeperOnClock(100, { onWarning }, false);
  while (clock.seconds < 12) await step();
  expect([clock.offers, existsSync(path)]).toEqual([[5, 10], false]);
  expect(onWarning.mock.calls).toEqual([[expect.stringMatching(/too little room on the disk/)]]);
});
