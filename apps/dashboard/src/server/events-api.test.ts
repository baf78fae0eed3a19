import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { EventCatalogue } from '@ektlab/events';
import { formulaEvent, writeEvent } from '@ektlab/formats';
import { evolveEvent } from '@ektlab/simulation';
import { slicedLattice, squareLattice, type Lattice } from '@ektlab/transport';
import { afterAll, expect, it } from 'vitest';
import type { BatchProfiles, EventFrames } from '../protocol/events.js';
import { decodeJson } from '../protocol/json.js';
import { createServer } from './api.js';
import { serveEvents } from './events-api.js';

/** 6 × 4 cells of 1 fm from (−3, −2), on 5 slices of 0.5 from −1. */
const PLANE = { ...squareLattice(6, 6), ny: 4, y0: -2 };
const SLICED = slicedLattice(PLANE, 2.5, 5);

function evolved(formula: string, lattice: Lattice, more = {}) {
  const coarse = { fixedGrid: true, azimuths: 8, polarStep: 1 };
  const settings = { times: [0.2, 0.3], collisions: 'none', ...coarse, ...more } as const;
  return evolveEvent(formulaEvent(formula, lattice), settings, { workers: 1 });
}

const workspace = mkdtempSync(join(tmpdir(), 'ektlab slices '));
const tilted = await evolved('100+x+10*y+20*eta', SLICED);
const results = {
  tilted,
  twin: tilted,
  steeper: await evolved('100+x+10*y+40*eta', SLICED),
  flat: await evolved('110+x+10*y', PLANE),
};
for (const [name, result] of Object.entries(results))
  await writeEvent(join(workspace, `${name}.h5`), result);

const server = await createServer();
serveEvents(server, workspace);
afterAll(async () => {
  await server.close();
  rmSync(workspace, { recursive: true });
});

async function ask<T>(path: string) {
  await server.inject('/api/events');
  const { statusCode, body } = await server.inject(`/api/events/${path}`);
  return { status: statusCode, ...decodeJson<T & { message?: string }>(body) };
}

async function firstMaps(query: string) {
  const { maps } = (await ask<EventFrames>(`maps?time=0.2&${query}`)).runs[0];
  const e = new Float64Array(Uint8Array.from(Buffer.from(maps.e, 'base64')).buffer);
  return { ...maps, e: [...e] };
}

function expectPlane(
  values: number[],
  rows: number[],
  valueAt: (x: number, row: number) => number,
) {
  const expected = rows.flatMap((row) => [-3, -2, -1, 0, 1, 2].map((x) => valueAt(x, row)));
  expect(values).toEqual(expected.map((value) => expect.closeTo(value, 3)));
}

it('gives the slice or the x-η plane that is nearest, with the range of the whole event', async () => {
  const slice = await firstMaps('file=tilted.h5&eta=0.6');
  expectPlane(slice.e, [-2, -1, 0, 1], (x, y) => 110 + x + 10 * y);
  expectPlane((await firstMaps('file=tilted.h5')).e, [-2, -1, 0, 1], (x, y) => 100 + x + 10 * y);

  const plane = await firstMaps('file=tilted.h5&y=-1');
  expect(plane.lattice).toEqual({ nx: 6, dx: 1, x0: -3, ny: 5, dy: 0.5, y0: -1 });
  expectPlane(plane.e, [-1, -0.5, 0, 0.5, 1], (x, eta) => 90 + x + 20 * eta);
  for (const { ranges } of [slice, plane])
    expect(ranges?.e).toEqual([expect.closeTo(57, 3), expect.closeTo(132, 3)]);
});

it('maps the plasma’s own e, which is τe at τ = 0, and knows that event from a later start', async () => {
  const more = { times: [0, 0.3], eos: 'hotqcd', match: 'entropy' };
  const early = await evolved('0.2*(110+x+10*y)', PLANE, more);
  await writeEvent(join(workspace, 'early.h5'), early);
  const [zero] = (await ask<EventFrames>('maps?file=early.h5&time=0')).runs;
  const later = await ask<EventFrames>('maps?file=early.h5&file=flat.h5&time=0.3');
  expect([zero.maps.isTimesTau, later.runs[0].maps.isTimesTau, later.kinship]).toEqual([
    true,
    false,
    'same',
  ]);
  expect(later.runs[0].maps.e).toBe(Buffer.from(early.frames[1].fluid.e.buffer).toString('base64'));
});

it('reads no cell outside the plane that it gives', async () => {
  // The cell at the greatest x, y and η. Reading it is an error.
  const outside = new Float64Array(6 * 4 * 5).with(-1, NaN);
  const frames = tilted.frames.map((frame) => ({ ...frame, outside }));
  await writeEvent(join(workspace, 'spoilt.h5'), { ...tilted, frames });
  const answers = [];
  for (const place of ['eta=0.5', 'y=0', 'eta=1', 'y=1'])
    answers.push((await ask(`maps?file=spoilt.h5&time=0.2&${place}`)).message);
  const refusal = expect.stringContaining('finite numbers');
  expect(answers).toEqual([undefined, undefined, refusal, refusal]);
});

it('keeps no profile in the catalogue, and gives a batch the one that it asks for', async () => {
  const { events } = await new EventCatalogue(workspace).list();
  expect(events.filter(({ summary }) => summary?.laboratory).length).toBeGreaterThan(0);
  expect(events.filter(({ summary }) => summary?.profiles)).toEqual([]);

  const { runs } = await ask<BatchProfiles>('profiles?run=tilted&run=flat&time=0.2&name=energy');
  const [{ places, values }] = runs[0].events;
  expect(places).toEqual([-1, -0.5, 0, 0.5, 1]);
  // τ times the area times the mean of the formula over the plane.
  expect(values).toEqual(places.map((eta) => expect.closeTo(0.2 * 24 * (94.5 + 20 * eta), 2)));
  expect(runs[1].events).toEqual([]);
});

it.each([
  ['twin', 'y=1', 'same'],
  ['steeper', 'eta=1', 'other event'],
  ['flat', 'eta=0.5', 'same'],
  ['flat', 'eta=0', 'other slice'],
  ['flat', 'y=0', undefined],
])('tells whether the run %s is of the same event at %s', async (run, place, kinship) => {
  const answer = await ask<EventFrames>(`maps?file=tilted.h5&file=${run}.h5&time=0.3&${place}`);
  expect([answer.kinship, answer.runs.length]).toEqual([kinship, kinship ? 2 : 1]);
});

it.each([
  ['maps?file=tilted.h5&time=0.2&eta=abc', /^eta: Give one number/],
  ['maps?file=tilted.h5&time=0.2&eta=', /^eta: Give one number/],
  ['maps?file=tilted.h5&time=0.2&y=0&y=1', /^y: Give one number/],
  ['maps?file=tilted.h5&time=0.2&y=Infinity', /^y: Give one number/],
  ['maps?file=tilted.h5&time=0.2&eta=1.3', /^eta: .* at 1\.3\. Give a value from -1 to 1\.$/],
  ['maps?file=tilted.h5&time=0.2&y=-7', /^y: .* from -2 to 1\.$/],
  ['maps?file=tilted.h5&time=0.2&eta=0&y=0', /not both/],
  ['maps?file=flat.h5&time=0.2&y=0', /^y: The event has no slices/],
  ['maps?file=tilted.h5&time=5', /^time: .* one of 0\.2, 0\.3\.$/],
  ['maps?file=tilted.h5', /^time: Give one number/],
  ['profiles?run=tilted&time=0.2', /^name: Give the name of a profile/],
  ['profiles?run=tilted&time=0.2&name=entropy', /^name: No event has the profile "entropy"/],
  ['profiles?run=tilted&time=0.2&name=constructor', /^name: No event has/],
])('refuses %s', async (path, message) => {
  expect(await ask(path)).toEqual({ status: 400, message: expect.stringMatching(message) });
});
