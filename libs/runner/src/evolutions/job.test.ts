import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { DivergenceError, evolve } from '@ektlab/evolution';
import { thermalState } from '@ektlab/grids';
import { loadEnsemble } from '@ektlab/surrogates';
import { expect, onTestFinished, test, vi } from 'vitest';
import { observeMemberJob } from './job.js';

vi.mock('@ektlab/evolution', async (original) => ({ ...(await original()), evolve: vi.fn() }));

async function observeFailing(error: Error) {
  vi.mocked(evolve).mockRejectedValue(error);
  const outputFolder = mkdtempSync(join(tmpdir(), 'ektlab-'));
  onTestFinished(() => rmSync(outputFolder, { recursive: true }));
  const { grid, members } = await loadEnsemble('isotropic');
  const start = { grid: grid.nodes, f: thermalState(grid, 1), times: [0, 1] };
  await observeMemberJob.perform({ stem: 'a', start }, { files: members[0], outputFolder });
  return JSON.parse(readFileSync(join(outputFolder, 'a.json'), 'utf8'));
}

test("a divergence is stored as the member's", async () => {
  expect((await observeFailing(new DivergenceError(0.5, 'no headway'))).failure).toContain(
    't = 0.5',
  );
});

test('a fault of the machine fails the job, and is not stored', async () => {
  const fault = new RangeError('Array buffer allocation failed');
  await expect(observeFailing(fault)).rejects.toBe(fault);
});
