import { createRandom, dot } from '@ektlab/base';
import { createGrid, plasmaOf, sampleOnGrid } from '@ektlab/grids';
import type { Network } from '@ektlab/networks';
import { expect, test } from 'vitest';
import { ClosureCore } from '../cell/core.js';
import { createEvolver } from '../homogeneous/evolution.js';
import { homogeneousStart } from '../homogeneous/start.js';
import { cellOf, collided, randomClosure } from '../testing/random-closure.js';
import { createEvolutionGradient } from './adjoint.js';
import { createCellGradient } from './batches.js';
import { couplingOf, sampleOf } from './samples.js';

const plasma = plasmaOf(3);
const [teacher, pupil] = [1, 2].map((seed) =>
  randomClosure(seed, 0.3, { plasma, activation: 'ramp' }),
);
const form = { plasma, design: pupil.design, spec: pupil.network.spec };

/** The slope of the loss along its gradient, from differences, over the one that the gradient gives. */
async function slopeRatio(
  from: Network,
  of: (network: Network) => Promise<{ loss: number; gradient: Float32Array }>,
): Promise<number> {
  const { spec, weights } = from;
  const { gradient } = await of(from);
  const length = Math.sqrt(dot(gradient, gradient));
  const at = async (reach): Promise<number> =>
    (
      await of({
        spec,
        weights: weights.map((weight, k) => weight + (reach * gradient[k]) / length),
      })
    ).loss;
  return ((await at(0.003)) - (await at(-0.003))) / 0.006 / length;
}

test.each(['onnx', 'wasm'] as const)(
  "on %s, the loss of a flowing cell is least for a closure's own rates, and has its gradient",
  async (engine) => {
    const cell = cellOf((x, y, z) => [1 / Math.hypot(1 - 0.3 * x, 1.5 * z, 0.3 * y), 1.2, 0.4]);
    const after = collided(teacher, cell, 2e-3);
    const core = new ClosureCore(teacher);
    core.setRays(cell.rays);
    core.load(cell.moments);
    const labelled = {
      ...cell,
      lambda: teacher.lambda,
      moments: cell.moments.map((value, at) => (value + after.moments[at]) / 2),
      rates: cell.moments.map(
        (value, at) => ((after.moments[at] - value) * core.temperature()) / 2e-3,
      ),
    };
    const cells = await createCellGradient(form, 1, engine);
    const [exact, slower, faster] = [1, 0.8, 1.25].map((factor) => {
      const rates = labelled.rates.map(
        (rate, at) => (at < cell.rays.share.length ? factor : 1) * rate,
      );
      const sample = sampleOf(
        core,
        couplingOf(teacher),
        { ...labelled, rates },
        createRandom('probes'),
      );
      return cells.batches([sample])[0];
    });
    const lossOn = async (batch): Promise<number> => (await cells.of(teacher.network, batch)).loss;
    expect(await lossOn(exact)).toBeLessThan(Math.min(await lossOn(slower), await lossOn(faster)));
    // Further from the label, the gradient leaves out that the errors are relative to the closure's rates.
    expect(await slopeRatio(teacher.network, (network) => cells.of(network, exact))).toBeCloseTo(
      1,
      1,
    );
    await cells.close();
  },
);

test("the adjoint gives the gradient of an evolution's errors", async () => {
  const grid = createGrid({ shape: [16, 21], equatorFocus: 2, nf: 3 });
  const f = sampleOnGrid(grid, (p, z) => 1 / (1 + Math.exp(p * Math.hypot(1, z))));
  const start = homogeneousStart(grid, f, { times: [1, 1.1, 1.2, 1.3], expansion: 'bjorken' });
  const solver = start.times.map(createEvolver(teacher)(start)).map(({ moments }) => moments);
  const sizes = { size: 1, rays: start.fan.w.length, weights: pupil.network.weights.length };
  const adjoint = await createEvolutionGradient(form, () => couplingOf(pupil), sizes);
  const evolutions = [{ lambda: pupil.lambda, start, solver }] as never;
  // The way back is of first order.
  expect(await slopeRatio(pupil.network, (network) => adjoint.of(network, evolutions))).toBeCloseTo(
    1,
    0.5,
  );
  await adjoint.close();
});
