import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, describe, expect, it } from 'vitest';
import { evaluateKernel } from './evaluate-kernel.js';
import { saveKernelEvaluation, saveSimulation } from './save.js';
import { simulate } from './simulate.js';

const folder = mkdtempSync(join(tmpdir(), 'ektlab physics '));
afterAll(() => rmSync(folder, { recursive: true }));

describe.each(['csv', 'h5'])('a state saved as %s', (ending) => {
  const input = join(folder, `saved.${ending}`);
  const physics = { lambda: 2.5, screening: 'debye', interpolation: 'linear' };
  const state = { formula: 'exp(-p^2)', grid: [16], workers: 1, ...physics };

  it('gives its rates again with no option', async () => {
    const first = await evaluateKernel(state);
    await saveKernelEvaluation(input, first);
    const again = await evaluateKernel({ input, workers: 1 });
    expect([again.physics, again.rates]).toEqual([physics, first.rates]);
    expect(again.warnings).toEqual([expect.stringContaining('--lambda 2.5 --screening debye')]);
  });

  it('is evolved with its physics, as far as no option or model differs', async () => {
    const input = join(folder, `evolved.${ending}`);
    await saveSimulation(input, await simulate({ ...state, times: [0] }));
    const request = { input, times: [0], workers: 1 };
    expect((await simulate({ ...request, lambda: 7 })).physics).toEqual({ ...physics, lambda: 7 });
    await expect(simulate({ ...request, model: 'isotropic' })).rejects.toThrow(
      /computed with --lambda 2.5 .* add --lambda 10 --screening isoHTL/,
    );
  });
});
