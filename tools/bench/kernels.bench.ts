// The deterministic kernels on one core, in WebAssembly SIMD and in plain TypeScript on typed
// arrays. Both forms use the same quadrature and the same algorithm, and must agree on the result.
// The plain form is given its weights ready-made, while SIMD's time includes blending them.
// A label is both kernels on 64 points, for states that differ in their medium from one to the next.
import { createRandom } from '@ektlab/base';
import { createGrid, occupancyAt, sampleOnGrid, type Grid } from '@ektlab/grids';
import { createInelasticKernel, createSolver, DEFAULT_PHYSICS } from '@ektlab/kernels';
import {
  createIsotropicElastic,
  distance,
  plainInelastic,
  plainIsotropicElastic,
} from '@ektlab/kernels/testing';
import { medianSeconds, report } from './report.js';

const TRANSFERS = 32;
const LABELS = 2000;

function peaked(grid: Grid, amplitude = 0.3, centre = 4): Float64Array {
  return sampleOnGrid(grid, (p, cosTheta, _, species) => {
    const size = p * (1 + cosTheta ** 2);
    return amplitude * occupancyAt(species, size) + 0.03 * Math.exp(-((size - centre) ** 2) / 2);
  });
}

async function compare(
  name: string,
  grid: Grid,
  simd: () => Float64Array,
  plain: () => Float64Array,
): Promise<void> {
  const difference = distance(grid, simd(), plain());
  if (!(difference < 1e-3)) throw new Error(`${name}: the two forms differ by ${difference}.`);
  const calls = Math.ceil(20_000 / grid.size);
  const secondsOf = async (rate: () => Float64Array): Promise<number> => {
    const batch = (): void => {
      for (let call = 0; call < calls; call++) rate();
    };
    return (await medianSeconds(batch, 21)) / calls;
  };
  const [fast, slow] = [await secondsOf(simd), await secondsOf(plain)];
  report(`${name}: SIMD`, 1e6 * fast, 'µs');
  report(`${name}: plain TypeScript`, 1e6 * slow, 'µs');
  report(`${name}: SIMD's speed over plain`, slow / fast, 'times', { atLeast: 3 });
}

for (const nf of [0, 3]) {
  const grid = createGrid({ shape: [64], nf });
  const state = peaked(grid);
  const elastic = createIsotropicElastic(grid, DEFAULT_PHYSICS, TRANSFERS);
  const plain = plainIsotropicElastic(grid, DEFAULT_PHYSICS, TRANSFERS, state);
  await compare(`Elastic, 64, nf = ${nf}`, grid, () => elastic(state), plain);
}

for (const shape of [[64], [32, 25, 25]]) {
  for (const nf of [0, 3]) {
    const grid = createGrid({ shape, nf });
    const state = peaked(grid);
    const kernel = createInelasticKernel(grid);
    const plain = plainInelastic(grid, DEFAULT_PHYSICS, state);
    const name = `Inelastic, ${shape.join('x')}, nf = ${nf}`;
    await compare(name, grid, () => kernel.rate(state), plain);
  }
}

const line = createGrid({ shape: [64] });
const random = createRandom(0);
const states = Array.from({ length: LABELS }, () =>
  peaked(line, random.uniform(0.05, 3), random.uniform(1, 7)),
);
const solver = await createSolver({ grid: line });
const seconds = await medianSeconds(async () => {
  for (const state of states) await solver.evaluate(state);
}, 5);
report('Isotropic samples labelled on one core', LABELS / seconds, 'each second');
