import { createRandom } from '@ektlab/base';
import { drawState, familySchema } from '@ektlab/datasets';
import { createGrid } from '@ektlab/grids';
import { expect, it } from 'vitest';
import { createDenseEncoder, denseEncoding } from './encoding.js';

it.each([
  [[17], 'peaks'],
  [[9, 7, 7], 'kurkela-zhu'],
  [[8, 6, 8], 'kurkela-zhu'],
])('gives a stored state the bits of any other on %j', (shape, kind) => {
  const [grid, random] = [createGrid({ shape }), createRandom('settled')];
  const f = drawState(familySchema.parse({ kind }), grid, random);
  const rate = Float32Array.from(f, () => random.normal());
  const { inputs, targets } = createDenseEncoder(grid, grid)(f);
  const wanted = { inputs, targets: targets(Float64Array.from(rate)) };
  const row = { inputs: new Float32Array(grid.size), targets: new Float32Array(grid.size) };
  denseEncoding.createSettledEncoder(grid)({ f, rate }, row.inputs, row.targets);
  expect(row).toEqual(wanted);
});
