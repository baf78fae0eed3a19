import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import {
  createGrid,
  moments,
  namedMoments,
  quarkShare,
  scaleGrid,
  thermalState,
} from '@ektlab/grids';
import { DEFAULT_PHYSICS } from '@ektlab/kernels';
import { decodeNetwork } from '@ektlab/networks';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { createSurrogate } from '../member/member.js';
import { saveModel } from '../member/model-file.js';
import { trainModel } from '../member/train-model.js';
import { describeState } from '../state/descriptors.js';
import { rangeWith, stateDistance, THERMAL_RANGE } from '../state/training-range.js';
import { sample, untrainedModel, withQuarks } from '../testing/untrained.js';
import { renderCard } from './card.js';
import { disagreement } from './disagreement.js';
import { loadEnsemble } from './ensemble.js';
import { PRETRAINED } from './folder.js';
import { saveEnsemble, updateEnsemble } from './save-ensemble.js';
import { spreadWarnings } from './warnings.js';

const grid = createGrid({ shape: [16, 13, 12] });
const squeezed = (xi: number, axis = 2) =>
  sample(
    grid,
    (...p) => xi / Math.expm1(Math.hypot(...p.map((x, k) => (k === axis ? xi * x : x)))),
  );
const range = [1.3, 1.6, 2].reduce(
  (r, xi) => rangeWith(r, describeState(grid, squeezed(xi))),
  THERMAL_RANGE,
);
const models = [0, 1].map((seed) => ({
  ...untrainedModel(grid, 'structured', 'elastic', seed),
  range,
}));
const scratch = mkdtempSync(join(tmpdir(), 'ektlab-ensemble-'));
const members = models.map((_, k) => ({ elastic: join(scratch, `${k}.model`) }));
const folder = join(scratch, 'ensemble');

beforeAll(async () => {
  await Promise.all(models.map((model, k) => saveModel(members[k].elastic, model)));
  await saveEnsemble(folder, { name: 'pair', members });
});
afterAll(() => rmSync(scratch, { recursive: true }));

describe('a saved ensemble', () => {
  it('gives the rates of the models that went into it', async () => {
    const [, loaded] = await (await loadEnsemble(folder)).kernels();
    const original = await createSurrogate({ elastic: models[1] });
    expect(await loaded.evaluate(squeezed(2))).toEqual(await original.evaluate(squeezed(2)));
  });

  it('puts its validation and its command on its card', async () => {
    const validation = [{ name: 'drift', value: 0.0123, limit: '≤ 0.01', passed: false }];
    await updateEnsemble(folder, {
      card: { command: 'ektlab run pair', data: ['9 states'], validation },
    });
    expect(readFileSync(join(folder, 'README.md'), 'utf8')).toMatch(
      /9 states.*\| drift \| 0.0123 \| ≤ 0.01 \| FAIL \|.*ektlab run pair/s,
    );
  });

  it('gives its key to the check on events of a card that has none', async () => {
    const validation = [{ name: 'Largest error of the anisotropy', value: 0.01, passed: true }];
    await updateEnsemble(folder, { card: { command: 'ektlab run pair', data: [], validation } });
    const { manifest } = await loadEnsemble(folder);
    expect(manifest.card?.validation).toEqual([{ ...validation[0], key: 'anisotropyError' }]);
  });

  it('refuses another coupling or screening', async () => {
    const ensemble = await loadEnsemble(folder);
    expect(() => ensemble.assertPhysics({ lambda: 10, screening: undefined })).not.toThrow();
    expect(() => ensemble.assertPhysics({ lambda: 5 })).toThrow(/λ = 10, not 5/);
    expect(() => ensemble.assertPhysics({ screening: 'debye' })).toThrow(/isoHTL, not debye/);
    expect(() => ensemble.assertPhysics({ nf: 3 })).toThrow(/nf = 0, not 3/);
  });

  it('is set to any λ of its range, and refuses one beyond it', async () => {
    const ranged = join(scratch, 'ranged');
    const own = { elastic: join(scratch, 'ranged.model') };
    await saveModel(own.elastic, { ...models[0], couplings: [2, 20] });
    const saved = await saveEnsemble(ranged, { name: 'ranged', members: [own] });
    expect(renderCard(saved)).toContain('gluons at λ from 2 to 20');
    for (const lambda of [undefined, 2, 7.5, 20]) {
      const ensemble = await loadEnsemble(ranged, { lambda });
      const [{ physics }] = await ensemble.kernels();
      expect([physics.lambda, ensemble.manifest.physics.lambda]).toEqual([
        lambda ?? 10,
        lambda ?? 10,
      ]);
    }
    await expect(loadEnsemble(ranged, { lambda: 21 })).rejects.toThrow(/λ from 2 to 20, not 21/);
    await expect(
      saveEnsemble(ranged, { name: 'mixed', members: [own, members[1]] }),
    ).rejects.toThrow(/λ = 10, not 2/);
    await expect(loadEnsemble('closure', { lambda: 50 })).rejects.toThrow(
      'ektlab run closure --set name=my-model --set physics.lambda=50',
    );
  });

  it('warns of a state only outside its training range, whatever its axis and temperature', async () => {
    const ensemble = await loadEnsemble(folder);
    expect(ensemble.stateWarnings(scaleGrid(grid, 40), squeezed(1.6, 0))).toEqual([]);
    expect(ensemble.stateWarnings(grid, squeezed(4))[0]).toMatch(
      /least pressure over the energy is 0.0/,
    );
  });

  it.each([
    [
      'a newer format',
      (text: string) => text.replace('"version": 2', '"version": 99'),
      /version 99.*Update/,
    ],
    ['a cut file', (text: string) => text.slice(0, 100), /is not JSON/],
    [
      'a model outside its folder',
      (text: string) => text.replace('member-0', '../0'),
      /members.0.elastic/,
    ],
  ])('is refused with %s', async (_, damage, message) => {
    const copy = mkdtempSync(join(scratch, 'damaged-'));
    writeFileSync(
      join(copy, 'ensemble.json'),
      damage(readFileSync(join(folder, 'ensemble.json'), 'utf8')),
    );
    await expect(loadEnsemble(copy)).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(message),
    });
  });

  it('is suggested for the folder above it, and for its own manifest', async () => {
    for (const nearby of [scratch, join(folder, 'ensemble.json')]) {
      await expect(loadEnsemble(nearby)).rejects.toThrow(`Did you mean "${folder}"?`);
    }
  });

  it('names the pretrained ensembles when a folder holds none', async () => {
    await expect(loadEnsemble('isotropc')).rejects.toThrow(
      /no ensemble in "isotropc".*"isotropic"/,
    );
  });
});

describe('an ensemble with quarks', () => {
  const qcd = createGrid({ shape: [24], nf: 2 });
  const thermal = thermalState(qcd, 1);
  const stateWith = (factor: number) => withQuarks(qcd, thermal, factor);
  const [own, file] = ['qcd', 'qcd.model'].map((name) => join(scratch, name));

  beforeAll(async () => {
    const states = [0, 0.1, 0.5, 1.3].map(stateWith).map((f) => {
      const rate = thermal.map((value, node) => value - f[node]);
      return { f, elastic: rate, inelastic: rate };
    });
    const read = (from: number, to: number) => states.slice(from, to);
    const set = { grid: qcd, physics: DEFAULT_PHYSICS, count: states.length, read };
    const { model } = await trainModel({
      ...{ family: 'structured', target: 'elastic', train: set, validation: set },
      ...{ hyperparameters: { hidden: [4] }, epochs: 1, seed: 0 },
    });
    await saveModel(file, model);
    await saveEnsemble(own, { name: 'qcd', members: [{ elastic: file }] });
  });

  it('keeps its plasma, in versions that a release for gluons alone refuses', async () => {
    expect((await loadEnsemble(own)).grid.plasma).toEqual(qcd.plasma);
    expect((await updateEnsemble(own, {})).version).toBe(3);
    expect((await updateEnsemble(folder, {})).version).toBe(2);
    const versionOf = (path: string) => decodeNetwork(readFileSync(path), path).metadata.version;
    expect([file, members[0].elastic].map(versionOf)).toEqual([5, 1]);
    expect(readFileSync(join(own, 'README.md'), 'utf8')).toMatch(
      /gluons and 2 flavours of quarks.*the quarks' share of the energy over its thermal value \| 0 \|/s,
    );
  });

  it('takes a state with no quarks, and names the quantity of one with too many', async () => {
    const ensemble = await loadEnsemble(own);
    expect(ensemble.stateWarnings(qcd, stateWith(0))).toEqual([]);
    expect(ensemble.stateWarnings(qcd, stateWith(1.9))[0]).toMatch(
      /for the gluons, the number density .* the quarks' share of the energy over its thermal value is 1.26/,
    );
    expect(describeState(qcd, stateWith(0.5)).quarkEnergy).toBeCloseTo(
      quarkShare(qcd, stateWith(0.5)) / quarkShare(qcd, thermal),
      4,
    );
  });

  it('takes no member of gluons alone', async () => {
    const mixed = { name: 'mixed', members: [{ elastic: file }, members[0]] };
    await expect(saveEnsemble(join(scratch, 'mixed'), mixed)).rejects.toThrow(/nf = 2, not 0/);
  });

  it("measures the spread of the quarks' moments against the gluons'", () => {
    const spreadOf = (...factors: number[]) =>
      spreadWarnings(
        [1],
        factors.map((factor) => [namedMoments(qcd, stateWith(factor))]),
      );
    expect(spreadOf(0.001, 0.002)).toEqual([]);
    expect(spreadOf(1, 1.02)[0]).toMatch(/quarks.p2 at t = 1 spreads by 1.3\d% of the gluons' p2/);
  });
});

it.each(PRETRAINED)('the card of %s is what its manifest says', async (name) => {
  const { folder, manifest } = await loadEnsemble(name);
  expect(readFileSync(join(folder, 'README.md'), 'utf8')).toBe(renderCard(manifest));
});

describe('signs of doubt', () => {
  it('measure disagreement between different members, and none between copies', async () => {
    const [first, second] = await (await loadEnsemble(folder)).kernels();
    expect(await disagreement([first, first], squeezed(2))).toBe(0);
    const [far, near] = [2, 1.02].map((squeeze) =>
      disagreement([first, second], squeezed(squeeze)),
    );
    expect(await far).toBeGreaterThan(3 * (await near));
    expect(await near).toBeGreaterThan(0);
  });

  it('name the moment and the time at which members spread most', () => {
    const base = moments(grid, thermalState(grid, 1));
    const off = (factor: number) => [base, { ...base, p2: base.p2 * factor }];
    expect(spreadWarnings([0, 2], [off(1), off(1.001)])).toEqual([]);
    expect(spreadWarnings([0, 2], [off(0.98), off(1.02)])[0]).toMatch(
      /p2 at t = 2 spreads by 2.83%/,
    );
  });

  it('put a turned state nearer than a more squeezed one', () => {
    const [state, turned, other] = [squeezed(1.6), squeezed(1.6, 1), squeezed(2)].map((f) =>
      describeState(grid, f),
    );
    expect(stateDistance(range, state, turned)).toBeLessThan(
      stateDistance(range, state, other) / 3,
    );
  });
});
