import { createGrid, thermalState, type Grid } from '@ektlab/grids';
import { loadEngine } from '@ektlab/networks';
import { describe, expect, it } from 'vitest';
import type { Member } from '../family/model.js';
import { createSurrogate } from '../member/member.js';
import {
  randomFormula,
  relativeDistance,
  sample,
  untrainedModel,
  withQuarks,
} from '../testing/untrained.js';
import { kernelProgram } from './grid-export.js';

async function runGraph(grid: Grid, members: Member[], states: Float64Array[]) {
  const program = await (await loadEngine('onnx')).compile(kernelProgram(grid, members));
  const outputs = await program.run({ f: Float32Array.from(states.flatMap((f) => [...f])) });
  await program.close();
  return (name: string, cell: number) =>
    outputs[name].subarray(cell * grid.size, (cell + 1) * grid.size);
}

describe.each([
  [[24], 0],
  [[16, 7], 0],
  [[16, 7, 6], 0],
  [[16], 1],
  [[12, 5], 6],
  [[12, 5, 4], 3],
])('the exported graph on the grid %j with %i flavours', (shape, nf) => {
  const grid = createGrid({ shape, nf });
  // Quarks are absent, scarce or many.
  const states = [0, 0.2, 2].map((factor, k) =>
    withQuarks(grid, sample(grid, randomFormula(k + 1, 0)), factor),
  );
  const elastic = untrainedModel(grid, 'structured', 'elastic');

  it.each([
    ['an exact', { elastic }],
    ['a learned', { elastic, inelastic: untrainedModel(grid, 'structured', 'inelastic', 1) }],
  ])(
    'gives cells of different temperatures the rates of a member with %s inelastic kernel',
    async (_, member) => {
      const output = await runGraph(grid, [member], states);
      const kernel = await createSurrogate(member);
      for (const [cell, f] of states.entries()) {
        const rates = await kernel.evaluate(f);
        expect(relativeDistance(output('dfdt_elastic', cell), rates.elastic, grid)).toBeLessThan(
          1e-3,
        );
        expect(
          relativeDistance(output('dfdt_inelastic', cell), rates.inelastic, grid),
        ).toBeLessThan(2e-3);
      }
    },
  );
});

describe('the exported graph', () => {
  const grid = createGrid({ shape: [24] });
  const raw = sample(grid, (px, py, pz) => Math.exp(-((Math.hypot(px, py, pz) / 3) ** 2)));
  const energy = (f: Float64Array) =>
    f.reduce((sum, x, i) => sum + x * grid.volume[i] * grid.p[i], 0);
  const f = raw.map((value) => (value * energy(thermalState(grid, 1))) / energy(raw));

  it('gives the rates of the paper family at unit temperature', async () => {
    const member = { elastic: untrainedModel(grid, 'paper', 'elastic') };
    const { elastic } = await (await createSurrogate(member)).evaluate(f);
    expect(
      relativeDistance((await runGraph(grid, [member], [f]))('dfdt_elastic', 0), elastic, grid),
    ).toBeLessThan(1e-4);
  });

  it('gives two members their mean, and half their difference as its error', async () => {
    const members = [0, 1].map((seed) => ({
      elastic: untrainedModel(grid, 'structured', 'elastic', seed),
    }));
    const [a, b] = await Promise.all(
      members.map(async (m) => (await (await createSurrogate(m)).evaluate(f)).elastic),
    );
    const output = await runGraph(grid, members, [f]);
    expect(
      relativeDistance(
        output('dfdt_elastic', 0),
        a.map((x, i) => (x + b[i]) / 2),
        grid,
      ),
    ).toBeLessThan(1e-3);
    expect(
      relativeDistance(
        output('dfdt_error', 0),
        a.map((x, i) => Math.abs(x - b[i]) / 2),
        grid,
      ),
    ).toBeLessThan(1e-3);
  });
});
