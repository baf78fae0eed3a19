import { once } from 'node:events';
import { cpSync } from 'node:fs';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { askDashboard } from '../testing/dashboard.js';
import { ROOT, scratchFolder, startEktlab } from '../testing/ektlab.js';
import { probeCommands, probeResults } from './probes.js';
import { departures, recorded, RELEASE, withoutCorrected } from './recorded.js';

/** Networks compute in single precision, and processors sum in different orders. */
const NETWORK_TOLERANCE = 1e-3;

/** A resource of each kind that a workspace stores, and something that it must hold. */
const STORED_RESOURCES = {
  overview: '"anisotropic"',
  'studies/1/trials': '"complete"',
  'trials/1': '"validationLoss"',
  'experiments/1/samples/0': '"peak-and-dip"',
  'experiments/1/validation': '"cases"',
};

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

test("the dashboard opens the release's workspace", async () => {
  const args = ['dashboard', '--port', '0', '--workspace', 'workspace'];
  const { child, done } = startEktlab(args, { cwd: scratch.path });
  try {
    const address = String(await once(child.stdout, 'data')).trim();
    for (const [resource, content] of Object.entries(STORED_RESOURCES)) {
      const response = await askDashboard(address, `api/${resource}`);
      expect([resource, response.status]).toEqual([resource, 200]);
      expect(await response.text()).toContain(content);
    }
  } finally {
    child.kill();
    await done;
  }
});

test('a changed number, a changed word and a lost field are departures, and a new field is none', () => {
  const old = { loss: [1, 2], state: 'complete', seconds: 1, note: 'a sentence' };
  const now = { loss: [1, 2.1], state: 'done', note: 'other words', added: 0 };
  const paths = departures(old, now, 1e-3).map((text) => text.split(':')[0]);
  expect(paths).toEqual(['/loss/1', '/state', '/seconds']);
});
