import { cpSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { ROOT, scratchFolder } from '../testing/ektlab.js';
import { probeCommands, probeResults, probeRoutes, probeStreams } from './probes.js';
import { departures, recorded, RELEASE, withoutCorrected } from './recorded.js';

/** Networks compute in single precision, and processors sum in different orders. */
const NETWORK_TOLERANCE = 1e-3;

const scratch = scratchFolder();
beforeAll(() => cpSync(RELEASE, scratch.path, { recursive: true }));
afterAll(scratch.remove);

test('every released command, flag, choice and default is still there', () => {
  const today = probeCommands(ROOT);
  // An argument may become optional.
  const isKept = (phrase) =>
    today.includes(phrase) || today.includes(phrase.replace('needs 1', 'needs 0'));
  expect(recorded('commands').filter((phrase) => !isKept(phrase))).toEqual([]);
});

test('the commands give the released results for its workspace and ensembles', () => {
  const today = probeResults(ROOT, scratch.path);
  expect(departures(withoutCorrected(recorded('results')), today, NETWORK_TOLERANCE)).toEqual([]);
});

test("the dashboard's routes give the released answers", async () => {
  const today = await probeRoutes(ROOT, scratch.path);
  expect(departures(withoutCorrected(recorded('routes')), today, NETWORK_TOLERANCE)).toEqual([]);
});

test('a seed gives the released random numbers and trials', async () => {
  expect(departures(recorded('streams'), await probeStreams(ROOT), 1e-12)).toEqual([]);
});

test('a changed number, a changed word and a lost field are departures, and a new field is none', () => {
  const old = { loss: [1, 2], state: 'complete', seconds: 1, note: 'a sentence' };
  const now = { loss: [1, 2.1], state: 'done', note: 'other words', added: 0 };
  const paths = departures(old, now, 1e-3).map((text) => text.split(':')[0]);
  expect(paths).toEqual(['/loss/1', '/state', '/seconds']);
});
