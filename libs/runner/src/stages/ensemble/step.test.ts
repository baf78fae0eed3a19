import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { openStore } from '@ektlab/workspace';
import { expect, onTestFinished, test, vi } from 'vitest';
import { trainMemberNetwork } from '../../training/member-training.js';
import { openStudy } from '../../trials/open-studies.js';
import { ensembleStage } from './step.js';

vi.mock('../../training/member-training.js', () => ({
  memberInput: () => ({}),
  trainMemberNetwork: vi.fn(),
}));

/** The search trials that become the two members, of five that rank by their numbers. */
async function membersWithout(diverging) {
  vi.mocked(trainMemberNetwork).mockImplementation(async (_, { identity: { searchTrial } }) =>
    diverging.includes(searchTrial) ? undefined : { file: String(searchTrial), hash: '' },
  );
  const folder = mkdtempSync(join(tmpdir(), 'ektlab-'));
  const store = openStore(folder);
  onTestFinished(() => {
    store.close();
    rmSync(folder, { recursive: true });
  });
  const run = {
    store,
    experimentId: store.beginRun({ name: 'a', config: {}, version: '0' }, []).id,
    experiment: { data: {}, ensemble: { members: 2, epochs: 1 } },
    executor: { capacity: () => 2 },
    signal: new AbortController().signal,
  };
  const { id } = openStudy(run, 'search', 'elastic', {});
  for (let number = 0; number < 5; number++) {
    const drawn = { params: {}, distributions: {}, attributes: { epochs: 1 } };
    const trial = store.startTrial({ studyId: id, number, ...drawn });
    store.finishTrial(trial, { state: 'complete', values: [number] });
  }
  const step = await ensembleStage.step(run, {
    generate: { shards: [] },
    search: { studies: [id] },
  });
  const { members } = await step.work(() => {}, 0);
  return members.map(({ elastic }) => Number(elastic.file));
}

test('a member that diverges gives its place to the next best, until too many have', async () => {
  expect(await membersWithout([])).toEqual([0, 1]);
  expect(await membersWithout([0, 2])).toEqual([1, 3]);
  await expect(membersWithout([0, 2, 3])).rejects.toThrow('3 of 4 members of the elastic kernel');
});
