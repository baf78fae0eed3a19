// The family from the solver's labels to an evolution, on a coarse 3D grid.
import { mkdtempSync, readdirSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { createRandom } from '@ektlab/base';
import { dataSchema, drawState, generateShard, openShards, planShards } from '@ektlab/datasets';
import { evolve } from '@ektlab/evolution';
import { createGrid, moments, scaleGrid, thermalState } from '@ektlab/grids';
import { createSolver, DEFAULT_PHYSICS } from '@ektlab/kernels';
import { encodeNetwork, loadEngine } from '@ektlab/networks';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { loadEnsemble } from '../../ensemble/ensemble.js';
import { saveEnsemble } from '../../ensemble/save-ensemble.js';
import { kernelProgram } from '../../export/grid-export.js';
import { createSurrogate } from '../../member/member.js';
import { loadModel, saveModel } from '../../member/model-file.js';
import { trainModel } from '../../member/train-model.js';
import { relativeDistance, sample } from '../../testing/untrained.js';
import { coordinatesIn } from './basis.js';
import { createDenseEncoder } from './encoding.js';
import { reductionOf } from './reduction.js';

const shape = [10, 7, 8];
const grid = createGrid({ shape });
const data = dataSchema.parse({
  samples: 288,
  validationShare: 1 / 12,
  families: [{ kind: 'kurkela-zhu', squeeze: [1, 2], momentum: [3, 4] }],
  snapshots: 8,
  firstTime: 0.02,
  perturbations: { count: 2, blended: 1 },
  events: 16_384,
  evolutionEvents: 4096,
  evolutionTolerance: 0.03,
});
const f0 = drawState(data.families[0], grid, createRandom('unseen'));
const folder = mkdtempSync(join(tmpdir(), 'ektlab-paper-'));
const shards = {};
const IMPROVED = { components: 16, loss: 'relative', displacement: 0.3, anchored: true };
let member;

function train(target, settings, epochs, more = {}) {
  const hyperparameters = { hidden: [64], batchSize: 16, learningRate: 5e-3, ...settings };
  return trainModel({
    family: 'paper',
    target,
    ...shards,
    hyperparameters,
    epochs,
    seed: 0,
    ...more,
  });
}

/** A state with the energy of f0, whose P_y passes its P_x as `eta` passes 1. */
function squeezed(eta) {
  const f = sample(grid, (x, y, z) => Math.exp(-(Math.hypot(eta * x, y, 1.5 * z) ** 2) / 18));
  const amplitude = moments(grid, f0).energy / moments(grid, f).energy;
  return f.map((value) => amplitude * value);
}

beforeAll(async () => {
  for (const plan of planShards(data, { grid: { shape }, physics: DEFAULT_PHYSICS, seed: 0 })) {
    const path = join(folder, `${plan.split}.h5`);
    await generateShard(plan, path, evolve);
    shards[plan.split] = await openShards([path]);
  }
  member = {
    elastic: (await train('elastic', IMPROVED, 40)).model,
    inelastic: (await train('inelastic', IMPROVED, 40)).model,
  };
}, 120_000);

afterAll(() => {
  for (const set of Object.values(shards)) set.close();
  rmSync(folder, { recursive: true });
});

describe('the recipe as printed', () => {
  it('learns most of a kernel, with half of its first and last layers pruned', async () => {
    const { validationLoss, model } = await train(
      'inelastic',
      { pruning: 'cubic', sparsity: 0.5 },
      20,
    );
    // A network that gives zero has a loss near 1.
    expect(validationLoss).toBeLessThan(0.25);
    expect([model.attachment, model.network.spec.inputs]).toEqual([undefined, grid.size]);
  });

  it('learns the same from shards as from states in memory', async () => {
    const { grid, physics, count, read } = shards.train;
    const stored = await train('elastic', {}, 1);
    const given = await train('elastic', {}, 1, { train: { grid, physics, count, read } });
    expect(given.validationLoss).toBeCloseTo(stored.validationLoss, 4);
    for (const [name, [least, greatest]] of Object.entries(stored.model.range)) {
      expect(given.model.range[name]).toEqual([
        expect.closeTo(least, 6),
        expect.closeTo(greatest, 6),
      ]);
    }
  });
});

describe('a member in components', () => {
  it.each(['stiff', 'rk4'])('follows the solver with the stepper %s', async (stepper) => {
    const times = [0.1, 1, 10];
    const solver = await createSolver({ grid, events: 16_384, workers: 1, purpose: 'evolution' });
    const expected = await evolve(solver, f0, { times });
    const frames = await evolve(await createSurrogate(member), f0, { times, stepper });
    const start = moments(grid, f0);
    expect(Math.abs(moments(grid, expected[2].f).pzz / start.pzz - 1)).toBeGreaterThan(0.1);
    for (const [k, { f }] of frames.entries()) {
      const [learned, solved] = [f, expected[k].f].map((each) => moments(grid, each));
      expect(learned.energy / start.energy).toBeCloseTo(1, 9);
      for (const name of ['number', 'p2', 'pxx', 'pzz']) {
        expect(Math.abs(learned[name] / solved[name] - 1), name).toBeLessThan(0.02);
      }
    }
  });

  it('does not turn a state back and forth whose pressures are nearly in order', async () => {
    const kernel = await createSurrogate(member);
    // P_y passes P_x. A quarter turn between two of these would show as a jump.
    const [a, b, c] = await Promise.all(
      [0.996, 1.002, 1.008].map(async (eta) => (await kernel.evaluate(squeezed(eta))).elastic),
    );
    expect(
      relativeDistance(
        b,
        a.map((x, node) => (x + c[node]) / 2),
        grid,
      ),
    ).toBeLessThan(2e-3);
  });

  it("keeps the axes of an evolution's origin, however its pressures come to lie", async () => {
    const kernel = await createSurrogate(member);
    const states = [0.99, 1.005, 1.02, 1.035, 1.05].map(squeezed);
    async function largestJump(options) {
      const rates = [];
      for (const f of states) rates.push((await kernel.evaluate(f, options)).elastic);
      const between = (k) => rates[k - 1].map((x, node) => (x + rates[k + 1][node]) / 2);
      return Math.max(...[1, 2, 3].map((k) => relativeDistance(rates[k], between(k), grid)));
    }
    expect(await largestJump({ origin: states[0] })).toBeLessThan((await largestJump({})) / 5);

    const origins = new Set();
    const evaluate = (f, options) => (origins.add(options.origin), kernel.evaluate(f, options));
    await evolve({ ...kernel, evaluate }, f0, { times: [0.1] });
    expect([...origins]).toEqual([f0]);
  });

  it('ends at equilibrium', async () => {
    const [{ f }] = await evolve(await createSurrogate(member), f0, { times: [100] });
    expect(relativeDistance(f, thermalState(grid, 1), grid)).toBeLessThan(1e-3);
  });

  it("has the network's and the components' errors on the whole grid as its loss", async () => {
    const { model, validationLoss } = await train('inelastic', IMPROVED, 5);
    const kernel = await createSurrogate({ ...member, inelastic: model });
    const [encode, { of, rowAt }] = [
      createDenseEncoder(grid, grid),
      coordinatesIn(reductionOf(model), grid.size),
    ];
    const square = (a, b) => a.reduce((sum, x, at) => sum + (x - (b?.[at] ?? 0)) ** 2, 0);
    const [errors, sizes] = [[], []];
    for (const { f, inelastic } of shards.validation.read(0, shards.validation.count)) {
      const { inputs, targets } = encode(f);
      const [wanted, given] = [inelastic, (await kernel.evaluate(f)).inelastic].map(targets);
      const pulled = (row, sign) => row.map((y, at) => y + sign * model.details.pull * inputs[at]);
      const held = pulled(rowAt(of(pulled(wanted, 1))), -1);
      errors.push(square(given, held) + square(held, wanted));
      sizes.push(square(wanted));
    }
    const floor = 0.01 * sizes.toSorted((a, b) => a - b)[sizes.length >> 1];
    const mean = errors.reduce((sum, x, k) => sum + x / (sizes[k] + floor), 0) / errors.length;
    expect(validationLoss / mean).toBeCloseTo(1, 3);
  });

  it('sees more of soft gluons than p³f shows', () => {
    const { emphasis } = member.elastic.details;
    const thermal = grid.p.findIndex((p) => p > 3);
    expect(emphasis[0]).toBeGreaterThan(2 * emphasis[thermal]);
  });

  it.each([{}, IMPROVED])('names held-out rates that are all zero, with %o', async (settings) => {
    const { physics, count, read } = shards.validation;
    const withZeros = (kept) => ({
      ...{ grid, physics, count },
      read: (from, to) =>
        read(from, to).map((state, k) =>
          from + k < kept ? state : { ...state, elastic: new Float64Array(grid.size) },
        ),
    });
    const { validationLoss } = await train('elastic', settings, 1, { validation: withZeros(3) });
    expect(validationLoss).toBeLessThan(Infinity);
    await expect(train('elastic', settings, 1, { validation: withZeros(0) })).rejects.toThrow(
      /held-out rate is zero/,
    );
  });

  it.each([2, 3])('reads version %i, of which 2 emphasises no momentum', async (version) => {
    const { network, attachment, details, ...fields } = member.elastic;
    const path = join(folder, `version-${version}.model`);
    const emphasis = version === 2 ? undefined : details.emphasis;
    const metadata = { version, ...fields, emphasis, pull: details.pull };
    writeFileSync(path, encodeNetwork(network, { metadata, attachment }));
    const meant = { ...details, emphasis: emphasis ?? details.emphasis.map(() => 1) };
    const [stored, wanted] = await Promise.all(
      [await loadModel(path), { ...member.elastic, details: meant }].map((elastic) =>
        createSurrogate({ ...member, elastic }),
      ),
    );
    expect(await stored.evaluate(f0)).toEqual(await wanted.evaluate(f0));
  });

  it('scales as the temperature', async () => {
    const { elastic } = await (await createSurrogate(member)).evaluate(f0);
    const hot = await (await createSurrogate(member, { grid: scaleGrid(grid, 3) })).evaluate(f0);
    expect(
      relativeDistance(
        hot.elastic.map((x) => x / 3),
        elastic,
        grid,
      ),
    ).toBeLessThan(1e-6);
  });

  it('has the same rates as an exported graph', async () => {
    const rates = await (await createSurrogate(member)).evaluate(f0);
    const program = await (await loadEngine('onnx')).compile(kernelProgram(grid, [member]));
    const outputs = await program.run({ f: Float32Array.from(f0) });
    await program.close();
    expect(relativeDistance(outputs.dfdt_elastic, rates.elastic, grid)).toBeLessThan(1e-3);
    expect(relativeDistance(outputs.dfdt_inelastic, rates.inelastic, grid)).toBeLessThan(1e-3);
  });

  it('shares one file of components with members that have fewer', async () => {
    const { model: small } = await train('elastic', { ...IMPROVED, components: 8 }, 1);
    const models = { small, ...member };
    const path = (name) => join(folder, `${name}.model`);
    for (const [name, model] of Object.entries(models)) await saveModel(path(name), model);
    const members = ['small', 'elastic'].map((name) => ({
      elastic: path(name),
      inelastic: path('inelastic'),
    }));
    const saved = join(folder, 'ensemble');
    await saveEnsemble(saved, { name: 'pair', members });

    const shared = readdirSync(saved).filter((name) => name.startsWith('components'));
    expect(shared).toHaveLength(1);
    const spared =
      statSync(path('elastic')).size - statSync(join(saved, 'member-1-elastic.model')).size;
    expect(spared / (4 * 16 * grid.size)).toBeCloseTo(1, 1);
    const kernels = await (await loadEnsemble(saved)).kernels();
    for (const [k, elastic] of [small, member.elastic].entries()) {
      const original = await createSurrogate({ ...member, elastic });
      expect(await kernels[k].evaluate(f0)).toEqual(await original.evaluate(f0));
    }
  });

  it('is trained further in its own components', async () => {
    const { model } = await train('elastic', IMPROVED, 1, {
      initial: member.elastic,
      train: shards.validation,
    });
    expect(model.attachment).toEqual(member.elastic.attachment);
  });
});
