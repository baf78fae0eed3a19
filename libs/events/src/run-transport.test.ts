import { mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readEventFields, readEventSummary } from '@ektlab/formats';
import { withHdf5 } from '@ektlab/io';
import { evolveEvent } from '@ektlab/simulation';
import { squareLattice } from '@ektlab/transport';
import { afterAll, describe, expect, test, vi } from 'vitest';
import { z } from 'zod';
import { JOURNAL_FOLDER } from './journal/journal.js';
import { formulaEvent, openEvents, writeEvent } from './parts.js';
import { requestSchema } from './request/schema.js';
import { runTransport } from './run-transport.js';

// A record holds ektlab's version, and those below were written by this one.
vi.mock('@ektlab/base', async (original) => ({ ...(await original()), VERSION: '0.3.0' }));

const scratch = mkdtempSync(join(tmpdir(), 'ektlab-requests-'));
afterAll(() => rmSync(scratch, { recursive: true }));

const WAVE = {
  energy: '10+x',
  size: 2,
  cells: [2, 1],
  periodic: true,
  azimuths: 8,
  polarStep: 1,
  workers: 1,
  times: [0.2, 0.21],
};

async function recordsOf(request) {
  const out = mkdtempSync(join(scratch, 'out-'));
  await runTransport({ ...request, out });
  return readdirSync(join(out, JOURNAL_FOLDER)).filter((name) => name.endsWith('.json'));
}

// They change with a revision of the solver or of transport. Any other change would
// make ektlab refuse to resume a stored batch.
test.each([
  [{ collisions: 'none' }, 'fc3cd7e3778ba8ad7f1d'],
  [{ collisions: 'none', nf: 0 }, 'fc3cd7e3778ba8ad7f1d'],
  [{ collisions: 'rta', etaOverS: 0.16 }, '556be17d3f4d05493116'],
  [{ collisions: 'solver', events: 256, times: [0.2] }, 'c0a992632d9e6b051a30'],
])('a request with %o has the record that it was stored under', async (settings, record) => {
  expect(await recordsOf({ ...WAVE, ...settings })).toEqual([
    `${record}-0015f77c59e556b64fb5-h5.json`,
  ]);
});

test('a batch gives its first event what that event gives alone', async () => {
  const input = ['a.dat', 'b.dat'].map((name) => join(scratch, name));
  for (const path of input) writeFileSync(path, '0 0 0\n0 9 1\n0 0 0\n');
  const request = { step: 1, times: [0.2, 0.8], collisions: 'rta', etaOverS: 1, workers: 2 };
  const [alone] = (await runTransport({ ...request, input: input[0] })).events;
  const { events } = await runTransport({ ...request, input, workspace: join(scratch, 'runs') });
  expect(events).toEqual([alone, { ...alone, name: 'b' }]);
});

describe('a result with quarks', async () => {
  const [first, plain] = ['quarks.h5', 'gluons.h5'].map((name) => join(scratch, name));
  const rta = { ...WAVE, energy: '10+8*x', collisions: 'rta', etaOverS: 0.1, times: [0.2, 0.4] };
  await runTransport({ ...rta, nf: 2, out: first });
  await runTransport({ ...rta, nf: 0, out: plain });
  const shareIn = async (path, frame) =>
    (await readEventFields(path, frame, [], ['quark_share'])).quark_share;
  const versionOf = (path) => withHdf5(path, (file) => file.attribute('version'));

  test('has a version and a map that a result of gluons lacks', async () => {
    expect([await versionOf(first), await versionOf(plain)]).toEqual([2, 1]);
    const [cool, hot] = await shareIn(first, 1);
    expect(hot - cool).toBeGreaterThan(0.02);
    expect(await shareIn(plain, 1)).toBeUndefined();
  });

  test.each([[[0.4]], [[0.4, 0.5]]])(
    'goes on at %o with its flavours and its shares',
    async (times) => {
      const out = join(scratch, `later-${times.length}.h5`);
      await runTransport({ input: first, times, out, workers: 1 });
      expect((await readEventSummary(out)).settings.nf).toBe(2);
      const shares = [...(await shareIn(first, 1))].map((share) => expect.closeTo(share, 6));
      expect([...(await shareIn(out, 0))]).toEqual(shares);
    },
  );

  test('goes on as gluons if asked to, with a warning', async () => {
    const [{ observables, warnings }] = (await runTransport({ input: first, times: [0.4], nf: 0 }))
      .events;
    expect(observables.quarkShare).toBeUndefined();
    expect(warnings).toEqual([expect.stringMatching(/^Quarks hold/)]);
  });
});

const event = formulaEvent('1', squareLattice(1, 1));
const times = [0.2, 1];

test.each([
  [() => runTransport({ input: '0.dat', tOut: 1.2 }), /no option "tOut". Did you mean "times"/],
  [() => runTransport({ ...WAVE, eta_over_s: 1 }), /Did you mean "etaOverS"/],
  [() => runTransport({ ...WAVE, cells: [2, 0] }), /cells.1 is 0. Give N, or Nx1/],
  [() => runTransport({ ...WAVE, input: '0.dat' }), /^`input` and `energy` both give the event/],
  [() => runTransport({ ...WAVE, format: 'music' }), /^`format` music .* Add `out`\.$/],
  [() => evolveEvent(event, { times, collisions: 'rta' }), /Add `etaOverS`, such as/],
  [() => runTransport(WAVE, { onprogress() {} }), /Did you mean "onProgress"/],
  [() => evolveEvent(event, { times, out: 'a.h5' }), /evolveEvent has no option "out"/],
  [() => evolveEvent(event, { times: [] }), /times is \[\]. Give rising times/],
  [() => evolveEvent(event, { times: [1, 1] }), /Give rising times/],
  [() => evolveEvent(event, { times: [0, 1], start: 'thermal' }), /cannot be thermal then/],
  [() => evolveEvent(event, { times: [0, 1], latticeFrom: 2 }), /`latticeFrom` is 2.* at most 1/],
  [() => evolveEvent(event, { times, latticeFrom: 0.1 }), /starts at τ = 0. Leave it out/],
  [() => evolveEvent(event, { times, eos: 'hotqdc' }), /no such file. Give conformal, hotqcd/],
  [() => evolveEvent(event, { times: [1e-7, 1] }), /last time over the first is 10000000/],
  [() => evolveEvent(event, { times, start: 'thermal', squeeze: 2 }), /thermal start is isotropic/],
  [() => evolveEvent(event, { times, geometry: 'bjorkn' }), /Did you mean "bjorken"/],
  [() => evolveEvent(event, { times, azimuths: 10 }), /azimuths is 10. Give a multiple of 4/],
  [() => evolveEvent(event, { times, timeStep: 0 }), /timeStep is 0. Give a number from 0.0001/],
  [() => evolveEvent(event, { times, etaOverS: NaN }), /etaOverS is NaN. Give a positive/],
  [() => evolveEvent(event, { times, nodes: 1e6 }), /nodes is 1000000. .* from 12 to 128/],
  [() => evolveEvent(event, { times, nf: 7 }), /nf is 7. .* from 0 to 6/],
  [() => evolveEvent(event, { times, lambda: 30 }), /not 30. .* run closure .*physics.lambda=30/],
  [() => evolveEvent(event, { times, quarkShare: 0.2 }), /is 0.2, .* no quarks. .* with `nf`,/],
  [() => evolveEvent(event, { times, nf: 3, quarkShare: 20 }), /quarkShare is 20. .* from 0 to 1/],
  [() => evolveEvent(event, { times, regulator: -1 }), /regulator is -1/],
  [() => evolveEvent(event, { times }, { threads: 2 }), /Did you mean "workers"/],
  [() => evolveEvent(Promise.resolve(event), { times }), /event is a promise/],
  [() => formulaEvent('1', 16), /lattice is 16.*squareLattice/],
  [() => openEvents(7), /paths is 7. Give a list of files/],
  [() => writeEvent('a.txt', { frames: [] }, 'musik'), /Did you mean "music"/],
])('%s is refused with the name and the remedy', async (call, message) => {
  await expect(async () => call()).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

test('a program hears of an option that has no effect, by its name', async () => {
  const idle = { times: [0.2], collisions: 'none', etaOverS: 1 };
  const heard = [];
  const onWarning = (message) => heard.push(message);
  const { warnings } = await evolveEvent(event, idle, { onWarning });
  await runTransport({ ...WAVE, ...idle }, { onWarning });
  const warning = '`etaOverS` has no effect with `collisions` none.';
  expect([warnings, heard]).toEqual([[warning], [warning, warning]]);
});

test('a client in another language finds the type, limits, default and meaning of an option', () => {
  const { properties } = z.toJSONSchema(requestSchema);
  expect(properties.nodes).toMatchObject({ type: 'integer', minimum: 12, default: 28 });
  expect(properties.times).toMatchObject({ type: 'array', items: { type: 'number' } });
  for (const field of Object.values(properties)) expect(field).toHaveProperty('description');
});
